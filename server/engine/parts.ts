import type { Logger } from "pino";
import type { Message } from "@/server/domain/messages/message";
import type { Turns } from "@/server/drivers/waiting";
import type { EngineStore } from "@/server/store/engine-store";
import type { Arrays } from "./arrays";
import type { Guard } from "./guard";
import type { Handover } from "./handover";
import type { Hosts } from "./hosts";
import type { Observer } from "./observer";
import type { PathBook } from "./path-book";
import type { Recorder } from "./recorder";
import type { Executor } from "./executor";
import type { Session } from "./session";
import type { Sessions } from "./sessions";
import type { Swapper } from "./swapper";

/** What a command throws when the engine stops under it. Its journal is left for the next start. */
export class EngineStopped extends Error {}

/** The engine as its own parts see it. */
export interface Parts {
  readonly arrays: Arrays;
  readonly hosts: Hosts;
  readonly sessions: Sessions;
  readonly paths: PathBook;
  readonly recorder: Recorder;
  readonly observer: Observer;
  readonly guard: Guard;
  readonly swapper: Swapper;
  readonly executor: Executor;
  readonly handover: Handover;
  readonly flashTurns: Turns;
  readonly store: EngineStore;
  readonly log: Logger;
  /** Aborts when the engine stops. */
  readonly stopping: AbortSignal;
  report(session: Session, message: Message, user?: string): void;
  sessionsChanged(): void;
}
