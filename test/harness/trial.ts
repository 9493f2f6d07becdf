/** One session under the eye of an operator who checks everything that Lockstep says. */
import { ok } from "node:assert";
import { chooseTransition } from "@/server/domain/planning/plan";
import type { Role } from "@/server/domain/roles";
import { copyOf } from "@/server/domain/session-types/definition";
import type { Rig } from "@/test/rig/rig";
import type { Dice } from "./dice";
import { checkCopy } from "./objects";

export const HOLD_SECONDS = 24;

/** Recovers wherever the session has a copy, suspending first if it must. Gives the commands. */
function waysToRecover(rig: Rig): string[] {
  const { route } = rig.session();
  if (route.phase !== "copying") return [];
  const recovers = route.transitions.filter(
    ({ command, uses }) => command.startsWith("Recover") && uses && route.copies.includes(uses),
  );
  return [...new Set(recovers.map(({ command }) => command))];
}

export class Trial {
  readonly story: string[] = [];
  /** Moments at which Lockstep said Yes, to be recovered from afterwards. */
  readonly claims: { snapshot: Buffer; command: string; after: number }[] = [];
  /** No fault has been caused since the last heal. */
  isClean = true;
  /** The roles that applications run on, and whether a confirmed command named them since. */
  readonly #hosts = new Map<Role, { volumes: string; mayBeOverwritten: boolean }>();

  constructor(
    readonly rig: Rig,
    readonly dice: Dice,
  ) {}

  tell(what: string) {
    this.story.push(`${new Date().toISOString().slice(14, 19)} ${what}`);
  }

  look() {
    return this.rig.finish(this.rig.engine.withFreshReadings(this.rig.session(), () => true));
  }

  /** Issues a command as its preview describes it. Gives the reason if it failed. */
  async issue(command: string) {
    const { rig } = this;
    const { overwrites = [] } = chooseTransition(rig.session().position(), command);
    for (const role of overwrites) {
      const host = this.#hosts.get(role);
      if (host) host.mayBeOverwritten = true;
    }
    const failure = await rig.attempt(rig.command(command));
    this.tell(`${command}: ${failure ?? (rig.isRunning ? rig.standing() : "killed")}`);
    return failure;
  }

  /** Applications follow the active host. One that is left behind writes on if it can. */
  keepWriting() {
    const { rig } = this;
    const role = rig.view().activeHost;
    const volumes = rig.volumes(role).join();
    const { applications, systems } = rig.sim.status({ objects: false });
    const isThere = applications.some(
      (one) => one.state !== "stopped" && one.volumes.join() === volumes,
    );
    const isDown = systems.some(
      ({ id, failed }) => failed && rig.session().members.systems(role).includes(id),
    );
    // A session that has been terminated no longer says where its data is.
    if (isThere || isDown || rig.sim.unwritable({ volumes: rig.volumes(role) }).length > 0) return;
    rig.write(role);
    this.#hosts.set(role, { volumes, mayBeOverwritten: false });
  }

  checkHosts() {
    const { applications } = this.rig.sim.status({ objects: false });
    const wronged = applications.find((one) => /acknowledged|split/.test(one.stoppedBecause ?? ""));
    ok(!wronged, `A swap went wrong: ${wronged?.stoppedBecause}.`);
    for (const [role, { volumes, mayBeOverwritten }] of this.#hosts) {
      const why = applications.findLast((one) => one.volumes.join() === volumes)?.stoppedBecause;
      const wasHit = /overwritten|refused/.test(why ?? "");
      ok(!wasHit || mayBeOverwritten, `${role} was overwritten without consent: ${why}.`);
    }
  }

  /** A Yes about anything but a journal can be checked on the spot. */
  async checkClaims() {
    const { rig } = this;
    const { route, type, runtime } = rig.session();
    const view = rig.view();
    for (const { name, to, recoverable, active, state } of view.rolePairs) {
      const isPlain = active && !to.startsWith("J") && state !== "Target Available";
      const isCopy =
        type.rolePairs.some((one) => one.name === name && one.kind === "FC") &&
        active &&
        !to.startsWith("J");
      if (recoverable.verdict !== "Yes" || !(isPlain || isCopy)) continue;
      const verdict = checkCopy(rig, to) ?? { consistent: true };
      ok(verdict.consistent, `${name} reads Yes (${recoverable.reason}), but ${verdict.reason}.`);
    }
    if (rig.session().survey.snapshots && view.recoverable.verdict === "Yes") {
      const verdict = checkCopy(rig, "H1");
      ok(verdict.consistent, `${view.recoverable.reason} But ${verdict.reason}.`);
    }
    const hasJournal = route.legs.some((leg) => {
      const evidence = runtime.evidence[copyOf(leg)];
      return leg.kind === "GM" && evidence && "verdict" in evidence && evidence.verdict === "Yes";
    });
    if (view.recoverable.verdict !== "Yes" && !hasJournal) return;
    const ways = waysToRecover(rig).filter(
      (way) => view.recoverable.verdict === "Yes" || way === "RecoverH3",
    );
    if (ways.length === 0 || !this.dice.oneIn(3)) return;
    rig.engine.recorder.checkpoint(rig.session());
    await rig.engine.recorder.flushed();
    const command = this.dice.pick(ways);
    this.claims.push({ snapshot: rig.snapshot(), command, after: this.story.length });
  }
}
