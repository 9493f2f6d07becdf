/** The usual runbooks, worked out for each session from its type's own transitions. */
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import type { Route, SessionType, Transition } from "@/server/domain/session-types/definition";
import { isPracticeCopy } from "./drill";
import { moveAt, transitionsAt, type Spot } from "./spots";
import { USUAL_WAIT_MINUTES, type SessionStep, type Stage } from "./steps";
import { TEMPLATES, type TemplateName } from "./template-names";

export interface Member {
  name: string;
  type: SessionType;
  route: Route;
}

/** One session's step at a spot. It is left out where it is not possible, unless it is `needed`. */
interface Part {
  stepAt: (session: string, spot: Spot) => SessionStep | undefined;
  needed?: true;
}

type Outline = ({ name: string; parts: Part[] } | { name: string; pause: string })[];

const command = (fits: (transition: Transition) => boolean): Part => ({
  stepAt(session, spot) {
    const found = transitionsAt(spot).find(fits);
    return found && { do: "command", session, command: found.command };
  },
});
const called = (pattern: RegExp) => command((transition) => pattern.test(transition.command));
const needed = (part: Part): Part => ({ ...part, needed: true });
const minutes = USUAL_WAIT_MINUTES;

const CHECK: Part = { stepAt: (session) => ({ do: "check", session }) };
const LAST_WRITES: Part = { stepAt: (session) => ({ do: "wait-writes", session, minutes }) };
const PREPARED: Part = {
  stepAt: (session) => ({ do: "wait-state", session, state: "Prepared", minutes }),
};
const KEEP_A_WEEK: Part = { stepAt: (session) => ({ do: "prune", session, keep: 7 }) };
const SUSPEND = needed(called(/^Suspend$/));
const RECOVER = needed(called(/^Recover/));
const ENABLE = called(/^Enable Copy/);
const REVERSE = command(({ when, overwrites }) => when === "enabled" && !!overwrites);

const FAIL_OVER: Outline = [
  { name: "Suspend", parts: [SUSPEND] },
  { name: "Recover", parts: [RECOVER] },
];

const SWITCH: Outline = [
  { name: "Stop the applications", pause: "Stop the applications and unmount their volumes." },
  { name: "Copy the last writes", parts: [LAST_WRITES] },
  ...FAIL_OVER,
  { name: "Start the applications", pause: "Start the applications at the other site." },
  { name: "Protect them again", parts: [ENABLE, REVERSE, PREPARED] },
];

interface Template {
  outline: Outline;
  /** What has happened before it starts. */
  after?: Part[];
}

const OUTLINES: Record<TemplateName, Template> = {
  switch: { outline: [{ name: "Check", parts: [CHECK] }, ...SWITCH] },
  failover: { outline: FAIL_OVER },
  failback: {
    after: [SUSPEND, RECOVER],
    outline: [{ name: "Copy back", parts: [needed(ENABLE), REVERSE, PREPARED] }, ...SWITCH],
  },
  practice: {
    outline: [
      { name: "Check", parts: [CHECK] },
      { name: "Make the practice copy", parts: [needed(command(isPracticeCopy))] },
      { name: "See protection resume", parts: [PREPARED] },
    ],
  },
  snapshots: {
    outline: [
      { name: "Take a snapshot", parts: [needed(called(/^Create Snapshot/))] },
      { name: "Delete the old ones", parts: [KEEP_A_WEEK] },
    ],
  },
};

/** A session that is mirroring is taken as it runs, and any other as it would after its first Start. */
function usualSpot({ type, route: now }: Member, template: TemplateName): Spot {
  const isAsItRuns = now.phase === "copying" && template !== "failback";
  const route = isAsItRuns ? now : (type.routes[1] ?? now);
  const state = route.phase === "copying" ? "Prepared" : "Target Available";
  return { route, state, enabled: false, sourceSilent: false };
}

export function fromTemplate(template: TemplateName, members: readonly Member[]): Stage[] {
  const { outline, after = [] } = OUTLINES[template];
  const walkers = members.map((member) => {
    let spot = usualSpot(member, template);
    const walk = (parts: Part[]) =>
      parts.flatMap((part) => {
        const step = part.stepAt(member.name, spot);
        const move = step && moveAt(member.type, spot, step);
        if (!move && part.needed) {
          const { label } = TEMPLATES[template];
          throw says.templateUnfit(label, member.name, member.type.name).at("sessions");
        }
        spot = move?.to ?? spot;
        return move ? step : [];
      });
    walk(after);
    return walk;
  });
  return outline
    .map((stage): Stage => ({
      name: stage.name,
      steps:
        "pause" in stage
          ? [{ do: "pause", text: stage.pause }]
          : walkers.flatMap((walk) => walk(stage.parts)),
    }))
    .filter(({ steps }) => steps.length > 0);
}
