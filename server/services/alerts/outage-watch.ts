import { setMaxListeners } from "node:events";
import { digestOf } from "@/server/domain/alerts/digest";
import { alertsFor, isSilenced, isWanted } from "@/server/domain/alerts/routing";
import type { MaintenanceWindow } from "@/server/domain/alerts/routing";
import type { Message } from "@/server/domain/messages/message";
import { operationsMessages } from "@/server/domain/messages/operations";
import { standbyMessages } from "@/server/domain/messages/standby";
import { remembered } from "@/server/domain/remembered";
import { addressText } from "@/server/domain/servers";
import { pause, STORE_PATIENCE_MS, within } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import type { DatedEvent } from "@/server/services/events/event-log";
import { storeProblem } from "@/server/services/operations/store-problem";
import type { AlertChannel, AlertRule } from "@/server/store/generated/client";
import { ruleOf, windowOf } from "./stored";

const PASS_MS = 5_000;
/** A database that is only busy or restarting, and a takeover, are over by then. */
const GRACE_MS = 15_000;
const RETRY_MS = 10_000;

type Channel = AlertChannel & { rules: AlertRule[] };

const alertOf = ({ message, at, sessionName }: DatedEvent) =>
  alertsFor({
    eventId: null,
    at,
    messageId: message.id,
    session: sessionName ?? null,
    text: message.text,
  });

/**
 * Raises the alarms that the dispatcher cannot, since its queues are in the store: that the store
 * has failed or, from a standby, that no server is active. While that lasts it sends what the store
 * has not taken, to the channels as it last read them.
 */
export class OutageWatch {
  #channels: Channel[] = [];
  #windows: MaintenanceWindow[] = [];
  #outage: { since: number; told?: Message } | undefined;
  readonly #turns = new Map<string, { sent: WeakSet<DatedEvent>; notBefore: number }>();
  readonly #stop = new AbortController();
  #passing: Promise<void> | undefined;
  /** What a standby had deferred before the outage is not part of it. */
  #wellAt = Date.now();

  constructor(private readonly services: Services) {
    setMaxListeners(0, this.#stop.signal);
  }

  start(): void {
    this.#passing = this.#keepPassing(this.#stop.signal);
  }

  async stop(): Promise<void> {
    this.#stop.abort();
    await this.#passing;
  }

  async #pass() {
    const { events, duty } = this.services;
    // What was read before will do.
    await within(STORE_PATIENCE_MS, this.#readChannels()).catch(() => undefined);
    const trouble = duty.isActive ? await this.#storeTrouble() : this.#pairTrouble();
    if (!trouble) {
      if (duty.isActive && this.#outage?.told?.id === operationsMessages.storeLost.id)
        void events.record({ message: operationsMessages.storeBack() });
      [this.#outage, this.#wellAt] = [undefined, Date.now()];
      return;
    }

    const outage = (this.#outage ??= { since: Date.now() });
    if (Date.now() - outage.since < trouble.graceMs) return;
    if (outage.told?.id !== trouble.message.id) {
      outage.told = trouble.message;
      await within(STORE_PATIENCE_MS, events.record({ message: trouble.message }));
    }
    await Promise.all(this.#channels.map((channel) => this.#sendUnstored(channel)));
  }

  async #keepPassing(stopping: AbortSignal) {
    while (!stopping.aborted) {
      await this.#pass().catch((error: unknown) =>
        this.services.log.error({ err: error }, "An outage could not be alerted."),
      );
      await pause(PASS_MS, stopping);
    }
  }

  async #readChannels() {
    const { db } = this.services;
    this.#channels = await db.alertChannel.findMany({ include: { rules: true } });
    this.#windows = (await db.maintenanceWindow.findMany()).map(windowOf);
  }

  async #storeTrouble() {
    const problem = await storeProblem(this.services);
    return problem && { message: operationsMessages.storeLost(problem.text), graceMs: GRACE_MS };
  }

  #pairTrouble() {
    const { pair } = this.services;
    if (!pair?.isPaired || !pair.partner || pair.partnerReport?.term) return null;
    const { hasLapsed, isReplica, superseded } = pair.state;
    if (superseded || !(hasLapsed || pair.databaseProblem)) return null;
    // On a replica the lease's own length was the grace, and nothing more happens by itself.
    const graceMs = isReplica && hasLapsed ? 0 : GRACE_MS;
    return { message: standbyMessages.activeLost(addressText(pair.partner)), graceMs };
  }

  async #sendUnstored(channel: Channel) {
    const { events, pair, alerts } = this.services;
    const turn = remembered(this.#turns, channel.key, () => ({
      sent: new WeakSet(),
      notBefore: 0,
    }));
    if (Date.now() < turn.notBefore || this.#stop.signal.aborted) return;
    const deferred = pair?.parts.deferred.all.filter(({ at }) => at >= this.#wellAt) ?? [];
    const unsent = [...deferred, ...events.waiting].filter((event) => !turn.sent.has(event));
    const rules = channel.rules.map(ruleOf);
    const [first, ...others] = unsent
      .flatMap(alertOf)
      .filter((alert) => isWanted(alert, rules) && !isSilenced(alert, this.#windows));
    if (!first) return;

    const problem = await alerts.send(channel, digestOf([first, ...others]), this.#stop.signal);
    turn.notBefore = Date.now() + (problem ? RETRY_MS : channel.quietSeconds * 1000);
    if (!problem) for (const event of unsent) turn.sent.add(event);
  }
}
