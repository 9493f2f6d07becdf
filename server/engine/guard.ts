/** Freezes Metro Mirror, and sees to it that held writes are released. */
import { systemOf, type SystemId } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { remembered } from "@/server/domain/remembered";
import type { Leg, Link } from "@/server/domain/session-types/definition";
import type { Batch } from "@/server/domain/status/membership";
import { isRunning, recordsOf } from "@/server/domain/status/records";
import { judgeFreeze, type Freeze } from "@/server/domain/status/recoverability";
import { image } from "@/server/domain/status/runtime";
import { tally } from "@/server/domain/status/tally";
import { lssPairKey, type LssPair } from "@/server/domain/storage";
import { hostPolicyOf } from "@/server/domain/swap/policy";
import { freezerOf, hostName } from "@/server/domain/swap/readiness";
import { ArrayError } from "@/server/drivers/contract";
import { LATE, within } from "@/server/drivers/waiting";
import type { Parts } from "./parts";
import type { Session } from "./session";

interface Member {
  session: Session;
  leg: Leg;
}

/** The longest that a thaw waits for the record that its freeze was incomplete. */
const RECORD_PATIENCE_MS = 1_000;

const keysOf = (session: Session, link: Link) => session.members.lssPairs(link).map(lssPairKey);

function bySource(lssPairs: LssPair[]): [SystemId, LssPair[]][] {
  const lists = new Map<SystemId, LssPair[]>();
  for (const lssPair of new Map(lssPairs.map((one) => [lssPairKey(one), one])).values()) {
    remembered(lists, systemOf(lssPair.source), () => []).push(lssPair);
  }
  return [...lists];
}

export class Guard {
  /** Suspend a mirror whose source has been silent for half its hold time. */
  heartbeat = false;

  /** For legs that are not frozen: how many pairs had stopped when their writes were released. */
  readonly #seenStopped = new WeakMap<Session, number>();

  constructor(private readonly parts: Parts) {}

  /** Called after each look at a session. */
  check(session: Session): void {
    if (session.freezing) return;
    const leg = session.armedLeg;
    const cause = leg && this.#causeToFreeze(session, leg);
    if (cause && leg.unguarded && !session.busy?.swap) {
      this.#letRunOn(session, leg);
    } else if (cause) {
      this.#unattended(this.freeze(session, leg, cause));
      return;
    } else {
      this.#seenStopped.delete(session);
    }
    const { hold } = session.runtime;
    if (hold && !session.busy && (hold.keptUntil ?? 0) <= Date.now()) {
      this.#unattended(this.release(session));
    }
  }

  /** Stops a leg, with every mirror that shares an LSS pair with it, and then thaws by policy. */
  async freeze(session: Session, leg: Leg, cause: string, brief = false): Promise<void> {
    while (session.runtime.evidence[leg.to]?.kind !== "image") {
      const group = this.#entangled({ session, leg });
      const earlier = group.find((member) => member.session.freezing !== null)?.session.freezing;
      if (earlier) {
        await earlier;
        continue;
      }
      const job = this.#freezeAndThaw(group, cause, brief ? session : undefined).finally(() => {
        for (const member of group) member.session.freezing = null;
      });
      for (const member of group) member.session.freezing = job;
      await job;
      await Promise.all(group.map((member) => this.parts.observer.lookAgain(member.session)));
      return;
    }
    await session.freezing;
  }

  /** Notes that writes to a link's sources may be held, or may come to be. */
  owe({ runtime }: Session, { from, to }: Link): void {
    runtime.hold ??= { link: { from, to }, keptUntil: null };
  }

  /** Thaws what the session holds. What a silent array holds stays owed. */
  release(session: Session): Promise<void> {
    return (session.releasing ??= this.#thaw(session).finally(() => (session.releasing = null)));
  }

  /** The names of the sessions that a freeze of this one would stop too. */
  frozenWith(session: Session): string[] {
    const leg = session.armedLeg;
    return (leg ? this.#entangled({ session, leg }) : [])
      .slice(1)
      .map((other) => other.session.name);
  }

  /** The other pairs go on copying, so the target stops being consistent. */
  #letRunOn(session: Session, leg: Leg) {
    const stopped = session.survey.legs[0]?.pairs.stopped ?? 0;
    session.runtime.evidence[leg.to] = { kind: "copying" };
    if (this.#seenStopped.get(session) !== stopped) this.owe(session, leg);
    this.#seenStopped.set(session, stopped);
  }

  #unattended(work: Promise<void>) {
    work.catch((error: unknown) => this.parts.log.error({ err: error }, "A freeze went wrong."));
  }

  #causeToFreeze(session: Session, leg: Leg): string | undefined {
    const pairs = session.survey.legs.find((survey) => survey.leg.to === leg.to)?.pairs;
    if (!pairs?.fresh) return undefined;
    if (pairs.stopped > 0) return `a pair stopped${pairs.fault ? ` (${pairs.fault})` : ""}`;
    const host = freezerOf(session.situation());
    if (host && (pairs.sourceHeard || pairs.targetHeard)) return `${hostName(host)} had frozen it`;
    if (pairs.sourceHeard) session.afterRestart = false;

    const evidence = session.runtime.evidence[leg.to];
    const holdMs = evidence?.kind === "mirroring" ? evidence.holdMs : null;
    const swaps = hostPolicyOf(session.type, session.options)?.swaps;
    if (!this.heartbeat || swaps || holdMs === null || !pairs.targetHeard) return undefined;
    const lost = session.members
      .systems(leg.from)
      .find((system) => (this.parts.arrays.watch(system)?.silentForMs ?? 0) >= holdMs / 2);
    return lost && `${lost} was silent for half its hold time`;
  }

  /** A thaw acts on an LSS pair, so every mirror on it must be stopped first, and theirs too. */
  #entangled(origin: Member): Member[] {
    const group = [origin];
    const joined = new Set([origin.session]);
    for (const { session, leg } of group) {
      const keys = new Set(keysOf(session, leg));
      for (const other of this.parts.sessions.near(session.members.lssPairs(leg))) {
        const armed = !joined.has(other) && other.armedLeg;
        if (!armed || !keysOf(other, armed).some((key) => keys.has(key))) continue;
        group.push({ session: other, leg: armed });
        joined.add(other);
      }
    }
    return group;
  }

  async #freezeAndThaw(group: Member[], cause: string, briefFor: Session | undefined) {
    const { recorder } = this.parts;
    const began = Date.now();
    const before = group.map(({ session, leg }) => ({
      session,
      leg,
      evidence: session.runtime.evidence[leg.to],
      pairs: tally(session.members.batches(leg), session.situation().arrays),
      lssPairs: this.#occupied(session, leg),
    }));

    const frozen = new Map(
      bySource(before.flatMap(({ lssPairs }) => lssPairs)).map(([system, lssPairs]) => [
        system,
        this.#freezeAtSource(system, lssPairs),
      ]),
    );
    const stop = async (session: Session, batch: Batch): Promise<Freeze["stoppedAt"]> => {
      if (await (frozen.get(batch.source) ?? true)) return "source";
      return (await this.#pauseAtTarget(session, batch)) ? "target" : null;
    };
    const outcomes = await Promise.all(
      group.map(({ session, leg }) =>
        Promise.all(session.members.batches(leg).map((batch) => stop(session, batch))),
      ),
    );
    const finishedAt = Date.now();

    const saves = before.map(({ session, leg, evidence, pairs, lssPairs }, index) => {
      const ends = outcomes[index] ?? [];
      this.owe(session, leg);
      // With neither end in reach nothing has changed, and the evidence stands as it was.
      if (!pairs.sourceHeard && ends.every((end) => end === null))
        return recorder.saveSoon(session);
      const stoppedAt = ends.includes(null) ? null : ends.includes("target") ? "target" : "source";
      const { afterRestart, runtime, options } = session;
      const facts = { evidence, pairs, finishedAt, stoppedAt, afterRestart } as const;
      const verdict = judgeFreeze({ ...facts, lssPairs: lssPairs.length });
      runtime.evidence[leg.to] = { ...image(verdict), unconfirmed: stoppedAt === "source" };
      const holdMs = (evidence?.kind === "mirroring" ? evidence.holdMs : null) ?? pairs.holdMs;
      const keeps = options.aftersuspend === "hold" && session !== briefFor && holdMs !== null;
      const link = { from: leg.from, to: leg.to };
      runtime.hold = { link, keptUntil: keeps ? began + holdMs : null };
      session.markChanged();
      const took = finishedAt - began;
      this.parts.report(
        session,
        sessionMessages.frozen(session.name, lssPairs.length, took, cause),
      );
      return recorder.saveSoon(session);
    });

    // Unrecorded, a restart would finish this freeze and take the copy for consistent.
    if (outcomes.flat().includes(null)) await within(RECORD_PATIENCE_MS, Promise.all(saves));
    const thawing = group.filter(({ session }) => session.runtime.hold?.keptUntil === null);
    await Promise.all(thawing.map(({ session }) => this.release(session)));
  }

  /** The LSS pairs that carry any of a leg's pairs, or might. Freezing others only hits strangers. */
  #occupied(session: Session, leg: Leg): LssPair[] {
    const { arrays } = session.situation();
    return session.members.batches(leg).flatMap((batch) => {
      const heard = arrays(batch.source).reading !== null;
      const unused = heard && recordsOf(batch, arrays).every(({ atSource }) => !atSource);
      return unused ? [] : batch.lssPairs;
    });
  }

  #freezeAtSource(system: SystemId, lssPairs: LssPair[]): Promise<boolean> {
    return this.#attempt(system, (patienceMs) =>
      this.parts.arrays.driver(system).mirrors.freeze(lssPairs, patienceMs),
    ).then((outcome) => outcome === "done");
  }

  async #pauseAtTarget(session: Session, batch: Batch): Promise<boolean> {
    const { arrays } = this.parts;
    for (let tries = 2; tries > 0 && arrays.reading(batch.target); tries--) {
      const running = recordsOf(batch, session.situation().arrays)
        .filter(({ atTarget }) => isRunning(atTarget))
        .map(({ pair }) => pair);
      const outcome = await this.#attempt(batch.target, () =>
        arrays.driver(batch.target).mirrors.pause(running, "target"),
      );
      if (outcome === "done") return true;
      await arrays.refresh([batch.target]);
    }
    return false;
  }

  async #thaw(session: Session) {
    const { runtime, members, name } = session;
    const { hold } = runtime;
    if (!hold) return;
    hold.keptUntil = null;
    const held = members.lssPairs(hold.link);
    // Another mirror may be relying on the hold of an LSS pair that the two share.
    const inUse = new Set(
      this.parts.sessions.near(held).flatMap((other) => {
        const { hold: theirs } = other.runtime;
        const guarded = other.armedLeg?.unguarded ? undefined : other.armedLeg;
        const link = guarded ?? ((theirs?.keptUntil ?? 0) > Date.now() && theirs?.link);
        return link ? keysOf(other, link) : [];
      }),
    );
    const ours = held.filter((lssPair) => !inUse.has(lssPairKey(lssPair)));
    const outcomes = await Promise.all(
      bySource(ours).map(([system, lssPairs]) =>
        this.#attempt(system, async (patienceMs) => {
          const { mirrors } = this.parts.arrays.driver(system);
          await this.#stopOrphans(session, hold.link, system);
          await mirrors.thaw(lssPairs, patienceMs);
        }),
      ),
    );
    if (outcomes.includes("unsure") || runtime.hold !== hold) return;
    runtime.hold = null;
    void this.parts.recorder.saveSoon(session);
    if (session.freezing && ours.length > 0) {
      this.parts.report(session, sessionMessages.released(name, ours.length));
    }
  }

  /** A source that has not noticed that its target was stopped would begin a new hold later. */
  async #stopOrphans(session: Session, link: Link, system: SystemId) {
    const evidence = session.runtime.evidence[link.to];
    if (evidence?.kind === "image" && evidence.unconfirmed) return;
    const { arrays } = session.situation();
    for (const batch of session.members.batches(link)) {
      if (batch.source !== system || !arrays(batch.target).reading) continue;
      const orphans = recordsOf(batch, arrays)
        .filter(({ atSource, atTarget }) => isRunning(atSource) && !isRunning(atTarget))
        .map(({ pair }) => pair);
      const { mirrors } = this.parts.arrays.driver(system);
      if (arrays(system).fresh) await this.#attempt(system, () => mirrors.pause(orphans, "source"));
    }
  }

  /** A call that is given only a share of the hold time, and whose failure is an answer. */
  async #attempt(system: SystemId, call: (patienceMs: number) => Promise<void>) {
    const patienceMs = this.parts.arrays.watch(system)?.patienceMs ?? 0;
    try {
      return (await within(patienceMs * 1.5, call(patienceMs))) === LATE ? "unsure" : "done";
    } catch (error) {
      if (!(error instanceof ArrayError)) throw error;
      if (error.failure !== "refused") return "unsure";
      this.parts.log.warn(`${system} refused part of a freeze or thaw. ${error.message}`);
      return "refused";
    }
  }
}
