import { hash, randomUUID } from "node:crypto";
import { familyOf, systemOf, type SystemId, type VolumeId } from "@/server/domain/ids";
import { routeNamed, type Position } from "@/server/domain/planning/plan";
import type { Run } from "@/server/domain/planning/run";
import { volumeIn, type CopySet, type Role } from "@/server/domain/roles";
import { sessionType } from "@/server/domain/session-types/catalog";
import type { Leg, SessionType, State } from "@/server/domain/session-types/definition";
import { DEFAULT_OPTIONS, type SessionOptions } from "@/server/domain/session-types/options";
import { Membership } from "@/server/domain/status/membership";
import { isArmed, newRuntime, type Runtime } from "@/server/domain/status/runtime";
import { describeSession } from "@/server/domain/status/summary";
import type { Situation, Survey } from "@/server/domain/status/survey";
import type { SessionView } from "@/server/domain/views";
import { Queue } from "@/server/drivers/waiting";
import type { SessionConfig, StoredSession } from "@/server/store/engine-store";
import type { Parts } from "./parts";
import { seenBy } from "./swap-config";

/** One session in memory: what is stored of it, and what the engine is doing with it. */
export class Session {
  readonly id: string;
  readonly name: string;
  /** The definition for the family of its copy sets. */
  type: SessionType;
  config: SessionConfig;
  readonly runtime: Runtime;

  /** One command at a time. A freeze does not queue here. */
  readonly lock = new Queue();
  /** The run whose steps are being carried out. */
  busy: Run | null = null;
  /** A Start that has more to do once its copy has caught up. */
  waiting: Run | null = null;
  latest: Run | null;
  /** The array's words for each target that the last command failed on. */
  readonly refusals = new Map<VolumeId, string>();
  freezing: Promise<void> | null = null;
  releasing: Promise<void> | null = null;
  /** Its mirror has not been seen running since this server started. */
  afterRestart: boolean;
  /** Kept only for a session with hosts. */
  frozenWith: string[] = [];
  survey: Survey = { legs: [], flashes: [], lost: [] };

  readonly #copySets = new Map<VolumeId, CopySet>();
  readonly #roles = new Map<VolumeId, Role>();
  #leaving: ReadonlySet<VolumeId> = new Set();
  #members: Membership | undefined;
  #revision = randomUUID();
  #changedAt = 0;

  constructor(
    stored: StoredSession,
    private readonly parts: Pick<Parts, "arrays" | "hosts">,
  ) {
    ({ id: this.id, name: this.name, config: this.config } = stored);
    this.type = sessionType(stored.type);
    this.runtime = stored.runtime ?? newRuntime();
    this.latest = stored.runs.at(-1) ?? null;
    this.add(stored.copySets);
    this.afterRestart = !this.isDefined;
  }

  get route() {
    return routeNamed(this.type, this.runtime.route);
  }

  get options(): SessionOptions {
    return { ...DEFAULT_OPTIONS, ...this.config.options };
  }

  get state(): State {
    if (this.busy?.state === "waiting") return "Preparing";
    if (this.busy?.during) return this.busy.during;
    if (this.freezing && this.route.phase === "copying" && this.armedLeg) return "Suspending";
    // Scripts wait for Prepared, so it is not shown until the Start has nothing left to do.
    return this.waiting && this.runtime.state === "Prepared" ? "Preparing" : this.runtime.state;
  }

  get isDefined(): boolean {
    return this.route.phase === "defined";
  }

  /** Copy sets that are added now start at once. */
  get isCopying(): boolean {
    return this.state === "Preparing" || this.state === "Prepared";
  }

  /** The Metro Mirror leg whose failure would hold host writes. */
  get armedLeg(): Leg | undefined {
    const { evidence } = this.runtime;
    return this.route.legs.find(({ kind, to }) => kind === "MM" && isArmed(evidence[to]));
  }

  get copySets(): ReadonlyMap<VolumeId, CopySet> {
    return this.#copySets;
  }

  /** The copy sets that status is about, which leaves out any that are being removed. */
  get members(): Membership {
    return (this.#members ??= new Membership(
      [...this.#copySets.values()].filter(({ volumes }) => !this.#leaving.has(volumes.H1)),
    ));
  }

  get systems(): Set<SystemId> {
    const masters = Object.values(this.runtime.groups).map(({ master }) => systemOf(master));
    return new Set([...this.type.roles.flatMap((role) => this.members.systems(role)), ...masters]);
  }

  /** As `systems.has`, without making the set, since each poll asks every session. */
  uses(system: SystemId): boolean {
    return (
      this.type.roles.some((role) => this.members.systems(role).includes(system)) ||
      Object.values(this.runtime.groups).some(({ master }) => systemOf(master) === system)
    );
  }

  roleOf(volume: VolumeId): Role | undefined {
    return this.#roles.get(volume);
  }

  /** A session that the engine runs gets them through `Sessions`, which must know where they are. */
  add(copySets: readonly CopySet[]): void {
    const [first] = copySets;
    if (first) this.type = sessionType(this.type.code, familyOf(first.volumes.H1));
    for (const set of copySets) {
      this.#copySets.set(set.volumes.H1, set);
      for (const role of this.type.roles) this.#roles.set(volumeIn(set, role), role);
    }
    this.setAside([]);
  }

  remove(h1s: readonly VolumeId[]): void {
    for (const h1 of h1s) {
      const volumes = Object.values(this.#copySets.get(h1)?.volumes ?? {});
      for (const volume of volumes) this.#roles.delete(volume);
      this.#copySets.delete(h1);
    }
    if (this.#copySets.size === 0) this.type = sessionType(this.type.code);
    this.setAside([]);
  }

  /** Stops watching these copy sets, so that taking their pairs apart raises no alarm. */
  setAside(h1s: readonly VolumeId[]): void {
    [this.#leaving, this.#members, this.#revision] = [new Set(h1s), undefined, randomUUID()];
  }

  /** The arrays have been changed, so readings that began earlier are not evidence. */
  markChanged(): void {
    this.#changedAt = this.parts.arrays.mark();
  }

  situation(members = this.members): Situation {
    const { type, route, options, runtime } = this;
    const arrays = this.parts.arrays.since(this.#changedAt);
    const hosts = this.parts.hosts.among(runtime.swap.hosts).map((host) => seenBy(this, host));
    return {
      type,
      route,
      options,
      runtime,
      members,
      arrays,
      hosts,
      frozenWith: this.frozenWith,
      now: Date.now(),
    };
  }

  position(): Position {
    return { name: this.name, situation: this.situation(), survey: this.survey, state: this.state };
  }

  view(): SessionView {
    const { id, name, config, state, busy } = this;
    const latest = this.latest?.state === "done" ? (this.waiting ?? this.latest) : this.latest;
    const described = describeSession(this.situation(), this.survey, { state, busy, latest });
    const sites = described.sites.map((site) => {
      return { ...site, location: config.locations[site.site] ?? null };
    });
    return { id, name, description: config.description, ...described, sites };
  }

  /** Changes whenever a confirmation that was given earlier should no longer count. */
  get token(): string {
    const { state, recoverable } = this.view();
    const { route, enabled } = this.runtime;
    const facts = [route, state, enabled, recoverable.verdict, this.#revision, this.latest?.id];
    // A preview tells what a snapshot group holds, and which one a name or "the newest" means.
    facts.push(JSON.stringify(this.survey.snapshots?.groups));
    return hash("sha256", facts.join(), "base64url");
  }
}
