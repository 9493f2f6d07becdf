/** One server's part in a pair: it keeps the lease, or follows the one that does and takes over. */
import { setTimeout as sleep } from "node:timers/promises";
import { standbyMessages } from "@/server/domain/messages/standby";
import { addressText, outranks, type ServerAddress } from "@/server/domain/servers";
import { pause, Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { doubtRuns } from "@/server/services/runbooks/journals";
import type { Lease, LeaseState } from "@/server/store/lease";
import type { ServerKey } from "@/server/store/server-key";
import type { DeferredEvents } from "./deferred-events";
import { Follower } from "./follower";
import { PartnerLink, systemsHeardBy, type Report } from "./partner-link";
import type { Tenure } from "./tenure";

const LONGEST_ROUND_MS = 2_000;
const ROUNDS_PER_LEASE = 5;
const RETRY_MS = 100;

export interface PairParts {
  key: ServerKey;
  lease: Lease;
  tenure: Tenure;
  deferred: DeferredEvents;
  /** As the lease stood when the server started. */
  state: LeaseState;
}

export class Pair {
  state: LeaseState;
  /** Why the database could not be used in the last round, if it could not. */
  databaseProblem: string | null = null;
  address: ServerAddress | undefined;
  readonly link: PartnerLink;
  /** Changes of role, and following, happen one at a time. */
  readonly #turns = new Queue();
  readonly #follower: Follower;
  readonly #stop = new AbortController();
  #adopted: string | undefined;
  /** The highest on which the partner has been active. */
  #partnerTimeline = 0;

  constructor(
    private readonly services: Services,
    readonly parts: PairParts,
  ) {
    this.state = parts.state;
    this.#follower = new Follower(services);
    this.link = new PartnerLink(services, parts.deferred, {
      partner: () => (this.isPaired ? this.partner : undefined),
      ownReport: () => this.report(),
      onReport: (report) => this.#weigh(report),
    });
  }

  get id(): string {
    return this.parts.key.fingerprint;
  }

  get isPaired(): boolean {
    return this.state.servers.some(({ id }) => id === this.id);
  }

  get partner() {
    const others = this.state.servers.filter(({ id }) => id !== this.id);
    return others.find(({ id }) => id === this.state.holder) ?? others[0];
  }

  /** What the partner said, unless that is older than a lease. */
  get partnerReport(): Report | undefined {
    const { heard } = this.link;
    const isRecent = heard && Date.now() - heard.at < this.parts.lease.durationMs;
    return isRecent && heard.report.from === this.partner?.id ? heard.report : undefined;
  }

  report(): Report {
    const { hasLapsed, superseded } = this.state;
    return {
      from: this.id,
      term: this.parts.tenure.term,
      isBehind: hasLapsed || superseded || this.databaseProblem !== null,
      systems: systemsHeardBy(this.services.engine),
    };
  }

  /** Resolves once this server is the active one, or a standby that shows what is stored. */
  async start(onRound: () => void): Promise<void> {
    // The other site may have taken over while this one was down.
    await this.link.call();
    await this.#turns.run(() => this.#round({ isFirst: true }));
    const { tenure } = this.parts;
    this.#repeat(() => tenure.renew().catch(() => undefined));
    this.#repeat(() => this.link.call().then(onRound));
    this.#repeat(() => this.refresh());
  }

  /** Before the engine stops, so that nothing takes over meanwhile. */
  stop(): Promise<void> {
    this.#stop.abort();
    return this.#turns.drained();
  }

  /** Once the server listens. */
  async announce(address: ServerAddress): Promise<void> {
    this.address = address;
    if (this.services.duty.isActive) await this.parts.lease.register(address);
    await this.refresh();
  }

  /** Never fails: see `databaseProblem`. */
  async refresh(): Promise<void> {
    try {
      await this.#turns.run(() => this.#round({ isFirst: false }));
      this.databaseProblem = null;
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      if (this.databaseProblem === null)
        this.services.log.error({ err: error }, "The lease could not be read.");
      this.databaseProblem = message || (code ?? "no answer");
    }
  }

  /** Promotes a replica, or asks the holder of a shared database's lease to give way. */
  takeOver(): Promise<void> {
    const { lease } = this.parts;
    return this.#turns.run(async () => {
      if (this.services.duty.isActive) return;
      const { isReplica } = (this.state = await lease.read());
      await (isReplica ? lease.promote(() => sleep(RETRY_MS)) : lease.askFor());
      // Nobody renews the lease in a database that was a replica, so there is nothing to wait for.
      while (!(await this.#take(isReplica))) {
        this.#stop.signal.throwIfAborted();
        await sleep(RETRY_MS);
        this.state = await lease.read();
        if (this.state.superseded) throw standbyMessages.superseded();
        await lease.askFor();
      }
    });
  }

  #repeat(work: () => Promise<void>) {
    const { signal } = this.#stop;
    const periodMs = Math.min(LONGEST_ROUND_MS, this.parts.lease.durationMs / ROUNDS_PER_LEASE);
    const loop = async () => {
      await pause(periodMs, signal);
      while (!signal.aborted) {
        await work();
        await pause(periodMs, signal);
      }
    };
    loop().catch((error: unknown) =>
      this.services.log.error({ err: error }, "The pair is not being watched."),
    );
  }

  async #round({ isFirst }: { isFirst: boolean }) {
    const { lease, tenure } = this.parts;
    if (this.#stop.signal.aborted) return;
    if (this.services.duty.isActive && !tenure.term) await this.#standDown();
    this.state = await lease.read();
    if (this.services.duty.isActive) return;

    if (this.#partnerTimeline > 0 && !this.state.isReplica && !this.state.superseded) {
      await lease.supersedeBy(this.#partnerTimeline);
      this.state = await lease.read();
    }
    this.#adoptKey();
    const { holder, hasLapsed, isReplica, superseded } = this.state;
    // The lock on the data folder proves that an earlier process of this server has ended.
    const isOwn = holder === null || (holder === this.id && isFirst);
    const isDue = isOwn || (hasLapsed && (this.isPaired || holder === this.id));
    if (isDue && !isReplica && !superseded && (await this.#take(isOwn))) return;
    await this.#follower.follow(superseded || (isReplica && hasLapsed));
  }

  #adoptKey() {
    const wrapped = this.state.servers.find(({ id }) => id === this.id)?.wrappedKey;
    if (!wrapped || wrapped === this.#adopted) return;
    this.services.secrets.adopt(this.parts.key.unwrap(wrapped));
    this.#adopted = wrapped;
    this.#follower.forget();
  }

  async #take(atOnce: boolean): Promise<boolean> {
    const { db, engine, events } = this.services;
    const { lease, tenure, deferred } = this.parts;
    const { holder, epoch } = this.state;
    const taken = await lease.take(epoch, atOnce);
    if (!taken) return false;
    try {
      // The next connection may write.
      await db.$disconnect();
      // Before any renewal, which would hide that the database was promoted.
      if (taken.wasPromoted)
        await Promise.all([engine.handover.doubtWhatIsStored(), doubtRuns(db)]);
      tenure.begin(taken);
      await tenure.confirm();
      // A server on the old database learns of this in no other way.
      if (taken.wasPromoted) await this.link.call();
      await this.#follower.followSetUp();
      if (this.address) await lease.register(this.address);
      this.state = await lease.read();
      await engine.lead();
    } catch (error) {
      tenure.end();
      throw error;
    }
    await this.#become(true);
    const waiting = [...deferred.all];
    await Promise.all(waiting.map((event) => events.record(event)));
    deferred.remove(waiting);
    if (holder !== null && holder !== this.id) {
      await events.record({ message: standbyMessages.becameActive(this.#name, taken.epoch) });
    }
    return true;
  }

  async #standDown() {
    const { db, engine, events } = this.services;
    await Promise.all([engine.handover.standDown(), this.#become(false)]);
    await events.record({ message: standbyMessages.stoodDown(this.#name) });
    this.#follower.forget();
    await db.$disconnect();
    if (!(await this.parts.lease.read()).isReplica) await this.parts.lease.release();
  }

  async #become(isActive: boolean) {
    const { duty, changes, log } = this.services;
    for (const err of await duty.become(isActive))
      log.error({ err }, "A task did not follow the server's role.");
    changes.publish("servers");
  }

  #weigh({ term }: Report) {
    const { tenure } = this.parts;
    this.#partnerTimeline = Math.max(this.#partnerTimeline, term?.timeline ?? 0);
    if (term && tenure.term && outranks(term, tenure.term)) tenure.end();
  }

  get #name() {
    return this.address ? addressText(this.address) : "This server";
  }
}
