import { setMaxListeners } from "node:events";
import { digestOf, GATHER_MS, type Digest } from "@/server/domain/alerts/digest";
import type { Alert } from "@/server/domain/alerts/routing";
import { destinationOf } from "@/server/domain/alerts/settings";
import { alertMessages as says, deliveryFaults } from "@/server/domain/messages/alerts";
import { deliver } from "@/server/drivers/alerts/deliver";
import { pause, Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import type { AlertChannel } from "@/server/store/generated/client";
import { collectAlerts } from "./collect";
import { kindOf, settingsOf } from "./stored";
import { closeWindows } from "./window-end";

type Parts = Pick<Services, "db" | "secrets" | "engine" | "events" | "changes" | "trust" | "log">;

const PASS_MS = 2_000;
const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [10_000, 600_000];

const retryMs = (failures: number) =>
  Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS);

const alertIn = ({ alert }: { alert: string }) => JSON.parse(alert) as Alert;

/**
 * Fills the channels' queues from the event log, and empties each into one digest when its turn
 * comes. All that it knows is in the store, so another start or another server carries on from there.
 */
export class AlertDispatcher {
  readonly #routing = new Queue();
  readonly #sending = new Map<string, Promise<void>>();
  /** When to try channels whose result could not be stored, or a full disk would repeat each pass. */
  readonly #unrecorded = new Map<string, number>();
  #stop = new AbortController();
  #lastFault = "";

  constructor(private readonly parts: Parts) {}

  /** It may follow `stop`, when a server becomes the active one again. */
  start(): void {
    this.#stop = new AbortController();
    setMaxListeners(0, this.#stop.signal);
    void this.#keepPassing(this.#stop.signal);
  }

  /** A delivery that is cut short stays in its queue. */
  async stop(): Promise<void> {
    this.#stop.abort();
    await this.#routing.run(() => Promise.all(this.#sending.values()));
  }

  /** Does all that is due now, and waits for the receivers. */
  async pass(): Promise<void> {
    await Promise.all(this.#sending.values());
    await this.#beginPass();
    await Promise.all(this.#sending.values());
  }

  /** Runs a change once all that came before it has been routed, by the rules that held then. */
  afterRouting<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#routing.run(async () => {
      const { db, events, changes } = this.parts;
      await events.flushed();
      if (await collectAlerts(db)) changes.publish("alerts");
      return work();
    });
  }

  /** Answers why it failed, or null. */
  async send(
    channel: AlertChannel,
    digest: Digest,
    stopping = this.#stop.signal,
  ): Promise<string | null> {
    const { secrets, trust } = this.parts;
    const destination = destinationOf(kindOf(channel), settingsOf(secrets, channel));
    if (!destination) return deliveryFaults.unreadable;
    return deliver(destination, digest, { trust: trust.current, stopping });
  }

  async #keepPassing(stopping: AbortSignal) {
    while (!stopping.aborted) {
      await this.#beginPass();
      await pause(PASS_MS, stopping);
    }
  }

  /** It only starts deliveries, so that a slow receiver holds up no other. */
  async #beginPass() {
    const now = new Date();
    await this.afterRouting(async () => {
      await closeWindows(this.parts, now);
      const due = await this.parts.db.alertChannel.findMany({
        where: { notBefore: { lte: now }, queue: { some: {} } },
        select: { key: true },
      });
      for (const { key } of due) {
        if (this.#sending.has(key) || Date.now() < (this.#unrecorded.get(key) ?? 0)) continue;
        const sending = this.#emptyQueue(key).catch((error: unknown) => this.#logFault(error));
        this.#sending.set(
          key,
          sending.finally(() => this.#sending.delete(key)),
        );
      }
      this.#lastFault = "";
    }).catch((error: unknown) => this.#logFault(error));
  }

  async #emptyQueue(key: string) {
    const { db, events, changes } = this.parts;
    const channel = await db.alertChannel.findFirst({
      where: { key, notBefore: { lte: new Date() } },
      include: { queue: { orderBy: { eventId: "asc" } } },
    });
    const [first, ...others] = channel?.queue.map(alertIn) ?? [];
    if (!channel || !first || Math.abs(Date.now() - first.at) < GATHER_MS) return;
    if (this.#stop.signal.aborted) return;

    const problem = await this.send(channel, digestOf([first, ...others], channel.dropped));
    if (problem && this.#isStopping) return;
    this.#unrecorded.set(key, Date.now() + LONGEST_RETRY_MS);
    await this.#settle(channel, problem, channel.queue.at(-1)?.eventId ?? 0);
    this.#unrecorded.delete(key);
    if (problem && channel.failures === 0) {
      await events.record({ message: says.failing(channel.name, problem) });
    } else if (!problem && channel.failures > 0) {
      await events.record({ message: says.delivering(channel.name) });
    }
    changes.publish("alerts");
  }

  get #isStopping() {
    return this.#stop.signal.aborted;
  }

  async #settle(channel: AlertChannel, problem: string | null, lastEventId: number) {
    const { key, quietSeconds, dropped } = channel;
    const failures = problem ? channel.failures + 1 : 0;
    const notBefore = new Date(Date.now() + (problem ? retryMs(failures) : quietSeconds * 1000));
    await this.parts.db.$transaction(async (tx) => {
      const result = { lastTriedAt: new Date(), lastProblem: problem, failures, notBefore };
      await tx.alertChannel.updateMany({ where: { key }, data: result });
      if (problem) return;
      await tx.queuedAlert.deleteMany({
        where: { channelKey: key, eventId: { lte: lastEventId } },
      });
      await tx.alertChannel.updateMany({
        where: { key, dropped: { gte: dropped } },
        data: { dropped: { decrement: dropped } },
      });
    });
  }

  /** Once for each fault, since a store that is down fails every pass. */
  #logFault(error: unknown) {
    if (String(error) === this.#lastFault) return;
    this.#lastFault = String(error);
    this.parts.log.error({ err: error }, "Alerts could not be queued or delivered.");
  }
}
