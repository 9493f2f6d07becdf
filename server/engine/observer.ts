import { systemOf, type SystemId } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { USUAL_HOLD_MS } from "@/server/domain/readings";
import { settledState } from "@/server/domain/status/state";
import { survey } from "@/server/domain/status/survey";
import { weigh } from "@/server/domain/status/weigh";
import { hostPolicyOf } from "@/server/domain/swap/policy";
import type { SessionView } from "@/server/domain/views";
import type { Demand } from "./array-watch";
import type { Parts } from "./parts";
import type { Session } from "./session";

const CHECKPOINTS_PER_HOLD = 8;

export type ViewListener = (session: Session, view: SessionView, before?: SessionView) => void;

function holdOf({ survey }: Session): number {
  return Math.min(USUAL_HOLD_MS, ...survey.legs.flatMap(({ pairs }) => pairs.holdMs ?? []));
}

/** Turns readings into each session's evidence and state, and sets off whatever follows. */
export class Observer {
  readonly #views = new WeakMap<Session, { view: SessionView; text: string }>();
  /** The status that was last logged. One that a command only passes through is not. */
  readonly #statuses = new WeakMap<Session, SessionView["status"]>();
  readonly #listeners: ViewListener[] = [];
  #checkpointAt = 0;

  constructor(private readonly parts: Parts) {}

  /** Called after each look at a session. */
  onView(listener: ViewListener): void {
    this.#listeners.push(listener);
  }

  demand(system: SystemId): Demand {
    const sessions = this.parts.sessions.usingSystem(system);
    const active = sessions.filter(({ isDefined, runtime }) => !isDefined || runtime.hold);
    return {
      holdMs: active.length > 0 ? Math.min(...active.map(holdOf)) : null,
      masters: sessions
        .flatMap(({ runtime }) => Object.values(runtime.groups))
        .filter(({ master }) => systemOf(master) === system),
      commands: sessions.filter(({ busy }) => busy).length,
    };
  }

  observeSystem(system: SystemId): void {
    this.#observeEach(this.parts.sessions.usingSystem(system));
  }

  observeHosts(): void {
    const usesHosts = ({ type, options, runtime }: Session) =>
      hostPolicyOf(type, options) ?? runtime.swap.hosts[0];
    this.#observeEach(this.parts.sessions.all().filter(usesHosts));
  }

  #observeEach(sessions: Session[]) {
    for (const session of sessions) {
      try {
        this.observe(session);
      } catch (error) {
        // The other sessions must still be watched.
        this.parts.log.error({ err: error }, `Session ${session.name} could not be assessed.`);
      }
    }
  }

  /** Reads a session's arrays again, without waiting for those that are silent. */
  async look(session: Session, more: Iterable<SystemId> = []): Promise<void> {
    await this.parts.arrays.refresh(new Set([...session.systems, ...more]));
    this.observe(session);
  }

  /** For after a change: until the new readings come, the old ones count for nothing. */
  lookAgain(session: Session, more?: Iterable<SystemId>): Promise<void> {
    session.markChanged();
    return this.look(session, more);
  }

  observe(session: Session): void {
    const { recorder, guard, swapper, executor, handover, sessions, stopping } = this.parts;
    if (stopping.aborted || !sessions.includes(session)) return;
    const { runtime } = session;
    if (runtime.unverified) handover.verify(session);
    const situation = session.situation();
    session.survey = survey(situation);
    if (!session.freezing && !runtime.unverified)
      runtime.evidence = weigh(situation, session.survey);
    runtime.state = settledState(situation, session.survey);
    if (handover.leads(session) && !runtime.unverified) {
      guard.check(session);
      swapper.check(session);
      executor.nudge(session);
    }
    recorder.saveIfChanged(session);
    this.publish(session);
  }

  /** Time alone changes what can be said of a silent array, and of a hold. */
  tick(): void {
    const { sessions, arrays, recorder } = this.parts;
    const active = sessions.all().filter(({ isDefined, runtime }) => !isDefined || runtime.hold);
    const isBlind = ({ systems }: Session) => [...systems].some((one) => !arrays.reading(one));
    this.#observeEach(active.filter((session) => session.runtime.hold ?? isBlind(session)));
    const period = Math.min(USUAL_HOLD_MS, ...active.map(holdOf)) / CHECKPOINTS_PER_HOLD;
    if (Date.now() - this.#checkpointAt < period) return;
    this.#checkpointAt = Date.now();
    for (const session of active) recorder.checkpoint(session);
  }

  publish(session: Session): void {
    const [view, last] = [session.view(), this.#views.get(session)];
    const [text, before] = [JSON.stringify(view), last?.view];
    this.#views.set(session, { view, text: text === last?.text ? last.text : text });
    for (const listener of this.#listeners) listener(session, view, before);
    if (text === last?.text) return;
    this.parts.sessionsChanged();

    const { name, state, status, statusReason, busyWith } = view;
    if (before && before.state !== state) {
      this.parts.report(session, sessionMessages.stateChanged(name, before.state, state));
    }
    const connecting = [...session.systems].some(
      (system) => this.parts.arrays.health(system).state === "connecting",
    );
    if (busyWith || connecting || session.freezing) return;
    const causes = view.findings.filter((finding) => finding.status === status);
    if (causes.length > 0 && causes.every(({ hovers }) => hovers)) return;
    const logged = this.#statuses.get(session) ?? (status === "Inactive" ? status : "Normal");
    this.#statuses.set(session, status);
    if (logged === status) return;
    const worrying = status === "Severe" || status === "Unknown";
    const words = worrying ? sessionMessages.statusWorsened : sessionMessages.statusImproved;
    this.parts.report(session, words(name, status, statusReason));
  }
}
