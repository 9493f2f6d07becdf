/** Keeps hosts in step with their sessions, and swaps when one reports a failed volume. */
import type { SwapConfig } from "@/server/domain/hosts";
import { Refusal } from "@/server/domain/messages/message";
import { isLeaseLost } from "@/server/domain/messages/standby";
import { swapMessages } from "@/server/domain/messages/swap";
import { chooseTransition, plan } from "@/server/domain/planning/plan";
import { remembered } from "@/server/domain/remembered";
import type { Membership } from "@/server/domain/status/membership";
import { hostPolicyOf, swapLegOf } from "@/server/domain/swap/policy";
import { hostName, swapObstacle } from "@/server/domain/swap/readiness";
import { ArrayError } from "@/server/drivers/contract";
import { asRefusal } from "./arrays";
import type { HostWatch } from "./host-watch";
import type { Parts } from "./parts";
import type { Session } from "./session";
import { wantedConfig } from "./swap-config";
import { concludeSwap, disableSwap, partition } from "./swap-outcome";

const AUTOMATIC = "Lockstep";
/** A host that refuses or fails a call is asked again no sooner than this. */
const RETRY_MS = 2_000;

export class Swapper {
  /** The sessions whose hosts are being seen to. */
  readonly #tending = new Map<Session, Promise<void>>();
  readonly #restUntil = new WeakMap<Session, number>();
  /** The lists of volumes in which a session's were not found. */
  readonly #searched = new WeakMap<Membership, WeakSet<object>>();

  constructor(private readonly parts: Parts) {}

  /** Called after each look at a session. */
  check(session: Session): void {
    const { type, options, runtime } = session;
    if (!hostPolicyOf(type, options) && runtime.swap.hosts.length === 0) return;
    this.#noteSync(session);
    session.frozenWith = this.parts.guard.frozenWith(session);
    // A swap's own steps do the talking, and a freeze has yet to be judged.
    if (session.busy?.swap || session.freezing) return;
    this.#associate(session);
    if (this.#tending.has(session) || Date.now() < (this.#restUntil.get(session) ?? 0)) return;
    const task = this.#nextTask(session);
    if (!task) return;
    const tending = this.parts.handover
      .confirm(session)
      .then(task)
      .catch((error: unknown) => {
        this.#restUntil.set(session, Date.now() + RETRY_MS);
        if (error instanceof ArrayError || this.parts.stopping.aborted) return;
        if (isLeaseLost(error)) return;
        this.parts.log.error(
          { err: error },
          `The hosts of session ${session.name} could not be tended.`,
        );
      })
      .then(() => this.look(session))
      .finally(() => {
        this.#tending.delete(session);
        this.parts.observer.observe(session);
      });
    this.#tending.set(session, tending);
  }

  hostsOf({ runtime }: Session): HostWatch[] {
    return this.parts.hosts.among(runtime.swap.hosts);
  }

  /** Reads a session's hosts again, without waiting for those that are silent. */
  async look(session: Session): Promise<void> {
    const heard = this.hostsOf(session).filter(({ problem }) => problem === null);
    await Promise.all(heard.map((host) => host.refresh()));
  }

  /** The host takes no more part in the session, until the session is next Defined. */
  async dissociate(session: Session, id: string): Promise<void> {
    const [host] = this.parts.hosts.among([id]);
    const { swap } = session.runtime;
    [swap.hosts, swap.excluded] = [swap.hosts.filter((one) => one !== id), [...swap.excluded, id]];
    await this.parts.recorder.save(session);
    this.parts.observer.observe(session);
    if (host?.reading) await asRefusal(() => host.driver.unload(session.id));
  }

  #noteSync({ route, runtime: { swap, evidence } }: Session) {
    const leg = swapLegOf(route);
    const kind = leg && evidence[leg.to]?.kind;
    if (kind === "mirroring" && !swap.wasInSync) swap.epoch++;
    if (kind !== "image") swap.wasInSync = kind === "mirroring";
  }

  #associate(session: Session) {
    const { type, options, route, runtime, members, id } = session;
    const { swap } = runtime;
    const wanted = session.isDefined ? undefined : hostPolicyOf(type, options)?.hostType;
    const searched = remembered(this.#searched, members, () => new WeakSet());
    const hasVolumes = ({ devices }: HostWatch) => {
      if (searched.has(devices)) return false;
      const found = [route.host, ...route.copies].some((role) =>
        members.volumes(role).some((one) => devices.has(one)),
      );
      if (!found) searched.add(devices);
      return found;
    };
    const belongs = (host: HostWatch) => {
      if (!swap.hosts.includes(host.id)) {
        return (
          !!wanted &&
          host.info?.type === wanted &&
          !swap.excluded.includes(host.id) &&
          hasVolumes(host)
        );
      }
      const isWanted = !!wanted && (host.info?.type ?? wanted) === wanted;
      return isWanted || !!swap.attempt || (host.reading?.configs.has(id) ?? true);
    };
    swap.hosts = this.parts.hosts
      .all()
      .filter(belongs)
      .map((host) => host.id);
    if (session.isDefined) swap.excluded = [];
  }

  #nextTask(session: Session): (() => Promise<void>) | undefined {
    const hosts = this.hostsOf(session);
    const { attempt, disabledBecause } = session.runtime.swap;
    for (const host of hosts) {
      const { swap } = host.reading?.configs.get(session.id) ?? {};
      const side = swap?.phase === "held" && this.#sideToResume(session, swap.id);
      if (side) return () => this.#resume(session, host, swap.id, side);
    }
    if (attempt)
      return hosts.every(({ reading }) => reading) ? () => this.#conclude(session) : undefined;

    for (const host of hosts.filter(({ reading }) => reading)) {
      const loaded = host.reading?.configs.get(session.id);
      const wanted = wantedConfig(session, host);
      const { failedVolume = null, members = [] } = loaded ?? {};
      if (wanted && failedVolume && !disabledBecause)
        return () => this.#swapUnplanned(session, host, failedVolume);
      // The report of a host's freeze must be weighed before it is unloaded.
      const isWeighed = session.survey.legs.every(({ pairs }) => pairs.fresh);
      if (!wanted && loaded && isWeighed) return () => this.#unload(session, host);
      if (!wanted || loaded?.frozeAt) continue;
      if (loaded?.revision !== wanted.revision)
        return () => this.#load(session, host, wanted.build);
      if (members.some(({ standing }) => standing === "failed"))
        return () => this.#mend(session, host);
    }
    return undefined;
  }

  /** A host that is still held goes where the others went, and waits while that is not known. */
  #sideToResume(session: Session, id: string) {
    const { attempt, last } = session.runtime.swap;
    const hosts = this.hostsOf(session);
    if (last?.id === id ? last.outcome === "done" : this.#anyMoved(session, id)) return "target";
    return attempt?.committing && hosts.some(({ reading }) => !reading) ? null : "source";
  }

  #anyMoved(session: Session, id: string) {
    return this.hostsOf(session).some(({ reading }) => {
      const swap = reading?.configs.get(session.id)?.swap;
      return swap?.id === id && swap.phase === "done";
    });
  }

  async #resume(session: Session, host: HostWatch, swap: string, side: "source" | "target") {
    await host.driver.resume({ config: session.id, swap }, side);
    const { last } = session.runtime.swap;
    if (last && side === "target")
      last.leftBehind = last.leftBehind.filter((name) => name !== hostName(host));
  }

  async #load(session: Session, host: HostWatch, build: () => SwapConfig) {
    const config = build();
    // A host's freeze counts only for an epoch that a restart will remember.
    await this.parts.recorder.save(session);
    await host.driver.load(config);
    this.parts.report(session, swapMessages.loaded(session.name, hostName(host)));
  }

  async #unload(session: Session, host: HostWatch) {
    await host.driver.unload(session.id);
    this.parts.report(session, swapMessages.unloaded(session.name, hostName(host)));
  }

  /** A member has failed validation. Unless it is partitioned, it blocks swaps until it passes. */
  async #mend(session: Session, host: HostWatch) {
    const { type, options } = session;
    const partitions =
      hostPolicyOf(type, options)?.swaps && options.onConfigErrorHS === "partition";
    this.#restUntil.set(session, Date.now() + RETRY_MS);
    await host.driver.validate(session.id);
    await host.refresh();
    if (partitions) await partition(this.parts, session, [host]);
  }

  /** A swap's run ended without hearing how it went. If any host moved, the session follows. */
  #conclude(session: Session) {
    return session.lock.run(async () => {
      const { attempt } = session.runtime.swap;
      await this.look(session);
      const swap = session.route.transitions.find(({ when }) => when === "swappable");
      const steps =
        swap?.steps.slice(swap.steps.findIndex((step) => step.do === "resume-hosts")) ?? [];
      const moved = attempt && this.#anyMoved(session, attempt.id);
      if (!moved || steps.length === 0) await concludeSwap(this.parts, session);
      else
        await this.parts.executor.start(
          session,
          {
            command: "Finish HyperSwap",
            steps,
            swap: { unplanned: attempt.unplanned, pausedMs: null },
          },
          AUTOMATIC,
        );
    });
  }

  /** It is tried once. If it fails, disabling HyperSwap lets the host fail the write. */
  #swapUnplanned(session: Session, host: HostWatch, volume: string) {
    const { executor, observer } = this.parts;
    return session.lock.run(async () => {
      await Promise.all([observer.look(session), this.look(session)]);
      if (!host.reading?.configs.get(session.id)?.failedVolume) return;
      this.parts.report(session, swapMessages.triggered(session.name, hostName(host), volume));
      try {
        const position = session.position();
        const obstacle = swapObstacle(position.situation);
        if (obstacle) {
          await disableSwap(this.parts, session, obstacle);
          return;
        }
        const transition = chooseTransition(position, "HyperSwap");
        const order = {
          ...transition,
          steps: plan(position, transition),
          swap: { unplanned: true, pausedMs: null },
        };
        for (const message of await executor.start(session, order, AUTOMATIC))
          this.parts.report(session, message);
      } catch (error) {
        if (!(error instanceof Refusal) || isLeaseLost(error)) throw error;
        await disableSwap(this.parts, session, error.message);
      }
    });
  }
}
