/** The Lab's procedures. They act on the simulator alone, and tell the engine nothing. */
import { z } from "zod";
import { procedure, router } from "@/server/api/trpc/base";
import { lssId } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import { ROLES, volumeIn, type Role } from "@/server/domain/roles";
import type { Session } from "@/server/engine/session";
import { audited } from "@/server/services/access/audit";
import type { Outcome, ServiceContext } from "@/server/services/context";
import { groupsOf } from "@/server/services/snapshots/groups";
import { findSimulator, type Control } from "@/simulator/control/client";
import { BadInput } from "@/simulator/errors";
import { labMessages, linkName } from "./messages";
import { labView } from "./view";

const name = z.string().trim().min(1).max(250);
const system = name.toUpperCase();
const systems = z
  .tuple([system, system])
  .refine(([a, b]) => a !== b, "Name two different systems.");
const lss = z.string().trim().length(2).toUpperCase();
const mibPerSecond = z.number().min(0).max(100_000);

function volumesOf(session: Session, role: Role) {
  const { name, type, copySets } = session;
  if (!type.roles.includes(role)) throw labMessages.noSuchRole(name, role, type.roles).at("role");
  if (copySets.size === 0) throw labMessages.noCopySets(name);
  return [...copySets.values()].map((set) => volumeIn(set, role));
}

const said = (message: Message) => ({ messages: [message] });

const CHECKABLE = [...ROLES, "Snapshots"] as const;

/** "Snapshots" are those of the newest group. */
function copyIn(session: Session, role: (typeof CHECKABLE)[number]) {
  if (role !== "Snapshots") return { copy: role, volumes: volumesOf(session, role) };
  const newest = groupsOf(session).at(-1);
  if (!newest) throw labMessages.noSnapshots(session.name);
  return { copy: `Snapshot group ${newest.name}`, volumes: newest.snapshots.map(({ id }) => id) };
}

async function check(
  simulator: Control,
  session: Session,
  { copy, volumes }: ReturnType<typeof copyIn>,
) {
  const { name } = session;
  // Asked first, so that a copy that keeps up is not found to be behind.
  const { applications } = await simulator.status({ objects: false });
  const found = await simulator.verify({ volumes });
  if (!found.consistent) {
    return {
      verdict: "inconsistent" as const,
      ...said(labMessages.inconsistent(name, copy, found.reason)),
    };
  }
  if (found.write === 0)
    return { verdict: "blank" as const, ...said(labMessages.blank(name, copy)) };
  const own = applications.filter(({ volumes }) => volumes.some((id) => session.roleOf(id)));
  const latest = Math.max(0, ...own.map(({ lastWrite }) => lastWrite));
  return {
    verdict: "consistent" as const,
    ...said(labMessages.consistent(name, copy, found.write, latest)),
  };
}

export type LabRouter = ReturnType<typeof labRouter>;

export function labRouter(data: string) {
  /** Looked up each time: a simulator that was restarted has a new control port. */
  async function withSimulator<Result>(work: (simulator: Control) => Promise<Result>) {
    const simulator = await findSimulator(data);
    if (!simulator) throw labMessages.noSimulator();
    return work(simulator).catch((error: unknown) => {
      throw error instanceof BadInput ? labMessages.refused(error.message) : error;
    });
  }

  const cause = (
    context: ServiceContext,
    action: string,
    verb: (simulator: Control) => Promise<void>,
    done: Message,
  ) =>
    audited(context, { needs: "operate", action: `${action} in the Lab` }, async () => {
      await withSimulator(verb);
      return said(done);
    });

  const onSession = <Result extends Outcome>(
    context: ServiceContext,
    action: string,
    { session }: { session: string },
    work: (simulator: Control, session: Session) => Promise<Result>,
  ) =>
    audited(
      context,
      { needs: "operate", action: `${action} of ${session} in the Lab`, session },
      () => withSimulator((simulator) => work(simulator, context.engine.sessions.named(session))),
    );

  const { view, operate } = procedure;
  return router({
    status: view.query(({ ctx }) =>
      withSimulator(async (simulator) => labView(ctx, await simulator.status({ objects: false }))),
    ),

    cutLink: operate
      .input(z.object({ systems, lss: lss.optional() }))
      .mutation(({ ctx, input }) => {
        const link = linkName(input.systems, input.lss && lssId(input.systems[0], input.lss));
        return cause(ctx, `Cut the ${link}`, (sim) => sim.cutLink(input), labMessages.cut(link));
      }),
    limitLink: operate.input(z.object({ systems, mibPerSecond })).mutation(({ ctx, input }) => {
      const link = linkName(input.systems);
      const done = labMessages.limited(link, input.mibPerSecond);
      return cause(ctx, `Limit the ${link}`, (sim) => sim.bandwidth(input), done);
    }),
    failSite: operate.input(z.object({ site: name })).mutation(({ ctx, input }) => {
      const done = labMessages.siteFailed(input.site);
      return cause(ctx, `Fail site ${input.site}`, (sim) => sim.failSite(input), done);
    }),
    failSystem: operate.input(z.object({ system })).mutation(({ ctx, input }) => {
      const done = labMessages.systemFailed(input.system);
      return cause(ctx, `Fail ${input.system}`, (sim) => sim.failSystem(input), done);
    }),
    failMember: operate
      .input(z.object({ host: system, member: system }))
      .mutation(({ ctx, input }) => {
        const done = labMessages.memberFailed(input.host, input.member);
        return cause(
          ctx,
          `Fail ${input.member}`,
          (sim) => sim.failMember({ ...input, at: "swap" }),
          done,
        );
      }),
    mute: operate.input(z.object({ system })).mutation(({ ctx, input }) => {
      const done = labMessages.muted(input.system);
      return cause(ctx, `Mute ${input.system}`, (sim) => sim.mute(input), done);
    }),
    dropTraps: operate.mutation(({ ctx }) =>
      cause(ctx, "Drop traps", (sim) => sim.dropTraps({}), labMessages.trapsDropped()),
    ),
    heal: operate.mutation(({ ctx }) =>
      cause(ctx, "Heal", (sim) => sim.heal({}), labMessages.healed()),
    ),

    startApplication: operate.input(z.object({ session: name })).mutation(({ ctx, input }) =>
      onSession(ctx, "Start the application", input, async (simulator, session) => {
        const { host } = session.route;
        await simulator.write({ volumes: volumesOf(session, host) });
        return said(labMessages.started(session.name, host));
      }),
    ),
    stopApplication: operate.input(z.object({ session: name })).mutation(({ ctx, input }) =>
      onSession(ctx, "Stop the application", input, async (simulator, session) => {
        // After a Recover, it may still be running on the host that was left.
        const hosts = session.type.roles.filter((role) => role.startsWith("H"));
        await simulator.quiesce({ volumes: hosts.flatMap((role) => volumesOf(session, role)) });
        return said(labMessages.stopped(session.name));
      }),
    ),
    check: operate
      .input(z.object({ session: name, role: z.enum(CHECKABLE) }))
      .mutation(({ ctx, input }) =>
        onSession(ctx, `Check ${input.role}`, input, (sim, session) =>
          check(sim, session, copyIn(session, input.role)),
        ),
      ),
  });
}
