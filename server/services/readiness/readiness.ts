import { systemOf, type LssId, type SystemId, type VolumeId } from "@/server/domain/ids";
import { assess, type Assessment } from "@/server/domain/readiness/assess";
import type { Neighbours, ServerFacts, SessionFacts } from "@/server/domain/readiness/facts";
import type { VolumeChanges } from "@/server/domain/readiness/facts";
import { pathLegs } from "@/server/domain/readiness/paths";
import { Trend } from "@/server/domain/readiness/trend";
import { looseByLss, volumeChanges, type Sizes } from "@/server/domain/readiness/volumes";
import type { Reading } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import { limitOf, THRESHOLDS, thresholdsPassed } from "@/server/domain/rpo/alarm";
import { lssPairKey } from "@/server/domain/storage";
import type { SessionView } from "@/server/domain/views";
import type { ArrayWatch } from "@/server/engine/array-watch";
import type { Engine } from "@/server/engine/engine";
import type { Session } from "@/server/engine/session";
import { inSlices, pacer } from "@/server/services/in-slices";
import { Memo } from "@/server/services/memo";
import { groupIntervalSeconds } from "@/server/services/rpo/role-pairs";
import { foreignPairs, holdingsOf, lssPairsOf, type Holdings } from "./holdings";
import type { Sources } from "./sources";

/** What is looked up once, for any number of sessions. */
interface Round {
  server: ServerFacts;
  holdings: Holdings;
  listedAt: Map<SystemId, number>;
  drilledAt: Map<string, number>;
}

/**
 * Gathers the facts that readiness is judged on, when somebody asks. It sends the arrays nothing,
 * and whatever takes a pass over volumes is done in slices, and kept until its inputs change.
 */
export class Readiness {
  readonly #trends = new WeakMap<Session, Trend>();
  readonly #holdings = new Memo<Engine, Holdings>();
  readonly #sizes = new Memo<ArrayWatch, Sizes>();
  readonly #loose = new Memo<Sizes, Map<LssId, VolumeId[]>>();
  readonly #foreign = new Memo<Reading["asSource"], Map<string, number>>();
  readonly #changes = new Memo<Session, VolumeChanges>();

  constructor(
    private readonly engine: Engine,
    private readonly sources: Sources,
  ) {
    engine.observer.onView((session, view) => this.#follow(session, view));
  }

  /** One session's findings, with those of the server that it depends on. */
  async of(session: Session): Promise<Assessment> {
    return assess(await this.#factsOf(session, await this.#round()));
  }

  /** Gives `see` the facts of every session in turn, and answers with the server's. */
  async each(see: (facts: SessionFacts) => void): Promise<ServerFacts> {
    const [round, pace] = [await this.#round(), pacer()];
    for (const session of this.engine.sessions.all()) {
      see(await this.#factsOf(session, round));
      await pace();
    }
    return round.server;
  }

  holdings(): Promise<Holdings> {
    const sessions = this.engine.sessions.all();
    const inputs = sessions.flatMap(({ members, route }) => [members, route]);
    return this.#holdings.get(this.engine, inputs, () => inSlices(holdingsOf(sessions)));
  }

  #follow(session: Session, { globalMirror, state }: SessionView) {
    if (!globalMirror && !this.#trends.has(session)) return;
    const trend = remembered(this.#trends, session, () => new Trend());
    const exposure = state === "Prepared" ? (globalMirror?.exposureSeconds ?? null) : null;
    trend.see(exposure, groupIntervalSeconds(session) * 1000, Date.now());
  }

  async #round(): Promise<Round> {
    const [server, listedAt] = [await this.sources.server(), await this.sources.listedAt()];
    const drilledAt = await this.sources.drilledAt();
    return { server, listedAt, drilledAt, holdings: await this.holdings() };
  }

  async #factsOf(session: Session, round: Round): Promise<SessionFacts> {
    const slow = {
      volumes: await this.#volumeChanges(session, round),
      neighbours: await this.#neighbours(session, round),
      looseVolumes: await this.#looseVolumes(session, round),
    };
    // Last, and at one instant, since these say whether recovery is blocked.
    const view = session.view();
    return {
      ...slow,
      view,
      situation: session.situation(),
      survey: session.survey,
      server: round.server,
      rise: this.#rise(session, view),
      drilledAt: round.drilledAt.get(session.id) ?? null,
      pairing: this.engine.paths.pairing,
    };
  }

  /** Toward the first threshold that has not been passed. */
  #rise(session: Session, { globalMirror }: SessionView) {
    const passed = globalMirror ? thresholdsPassed(globalMirror) : [];
    if (!globalMirror || passed.includes("severe")) return null;
    const ahead = THRESHOLDS.filter((threshold) => !passed.includes(threshold));
    const limit = ahead.map((threshold) => limitOf(globalMirror, threshold)).find(Boolean);
    return (limit ? this.#trends.get(session)?.riseToward(limit) : null) ?? null;
  }

  async #sizesOf(system: SystemId, { listedAt }: Round): Promise<Sizes | null> {
    const [watch, at] = [this.engine.arrays.watch(system), listedAt.get(system)];
    if (!watch || at === undefined) return null;
    return this.#sizes.get(watch, [at], () => this.sources.sizes(system));
  }

  async #volumeChanges(session: Session, round: Round) {
    const { members, systems } = session;
    const lists = new Map<SystemId, Sizes | null>();
    for (const system of systems) lists.set(system, await this.#sizesOf(system, round));
    return this.#changes.get(session, [members, ...lists.values()], () =>
      inSlices(volumeChanges(members.sets, lists)),
    );
  }

  async #neighbours(session: Session, { holdings }: Round) {
    const found: Neighbours[] = [];
    for (const lssPair of lssPairsOf(session)) {
      const [key, reading] = [
        lssPairKey(lssPair),
        this.engine.arrays.reading(systemOf(lssPair.source)),
      ];
      const sessions = [...(holdings.lssPairs.get(key) ?? [])].filter(
        (one) => one !== session.name,
      );
      const foreign =
        reading &&
        (await this.#foreign.get(reading.asSource, [holdings], () =>
          inSlices(foreignPairs(reading, holdings)),
        ));
      const pairs = foreign?.get(key) ?? 0;
      if (sessions.length + pairs > 0) found.push({ ...lssPair, sessions, foreignPairs: pairs });
    }
    return found;
  }

  async #looseVolumes(session: Session, round: Round) {
    const { holdings } = round;
    const found = new Map<LssId, VolumeId[]>();
    for (const batch of pathLegs(session)
      .slice(0, 1)
      .flatMap((leg) => session.members.batches(leg))) {
      const sizes = await this.#sizesOf(batch.source, round);
      if (!sizes) continue;
      const loose = await this.#loose.get(sizes, [holdings], () =>
        inSlices(looseByLss(sizes, holdings.volumes)),
      );
      for (const { source } of batch.lssPairs) {
        const volumes = loose.get(source);
        if (volumes) found.set(source, volumes);
      }
    }
    return found;
  }
}
