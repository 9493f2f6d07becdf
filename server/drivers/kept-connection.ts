/** What the SVC and XIV drivers share: one system behind two kept sessions. */
import { driverMessages } from "@/server/domain/messages/drivers";
import type { Message } from "@/server/domain/messages/message";
import { addressText } from "@/server/domain/servers";
import type { Endpoint, SystemInfo } from "@/server/domain/storage";
import { Addresses } from "./addresses";
import { ArrayError } from "./contract";
import { Lane } from "./lane";
import { WRONG_PASSWORD, type OpenLink } from "./link";
import { LATE, pause } from "./waiting";

export const QUERY_PATIENCE_MS = 20_000;
export const LISTING_PATIENCE_MS = 120_000;
export const CHANGE_PATIENCE_MS = 60_000;

const RETRY_MS = 1_000;

/** The first query of a session, which shows that it works and which system is behind it. */
export interface Greeting<Request, Reply> {
  request: Request;
  nativeIdIn(reply: Reply): string | Promise<string>;
  /** For a session that ends instead. */
  cutOff(address: string): Message;
  signInMs: number;
}

/** A poll never waits behind a change. */
export class Lanes<Request, Reply> {
  readonly addresses: Addresses<Request, Reply>;
  readonly watch: Lane<Request, Reply>;
  readonly command: Lane<Request, Reply>;

  /** Once it is set, no other system is used: arrays can share the identity they were shipped with. */
  system: SystemInfo | undefined;

  constructor(
    endpoints: Endpoint[],
    private readonly open: OpenLink<Request, Reply>,
    private readonly greeting: Greeting<Request, Reply>,
  ) {
    this.addresses = new Addresses(
      endpoints,
      (endpoint, signal) => this.#signIn(endpoint, signal),
      {
        noun: "system",
        signInMs: greeting.signInMs,
        isSlowToSignIn: false,
      },
    );
    this.watch = new Lane(this.addresses, true);
    this.command = new Lane(this.addresses);
  }

  /** Asks again until `isReady` says yes. LATE after `ms`, or once the connection is closed. */
  async until(ms: number, isReady: () => Promise<boolean>): Promise<typeof LATE | undefined> {
    const [limit, { closing }] = [Date.now() + ms, this.addresses];
    while (!(await isReady())) {
      if (Date.now() >= limit || closing.aborted) return LATE;
      await pause(RETRY_MS, closing);
    }
    return undefined;
  }

  async #signIn(endpoint: Endpoint, signal: AbortSignal): ReturnType<OpenLink<Request, Reply>> {
    const link = await this.open(endpoint, signal);
    if (link === WRONG_PASSWORD) return link;
    try {
      const reply = await link.ask(this.greeting.request);
      if (reply === null)
        throw new ArrayError("unreachable", this.greeting.cutOff(addressText(endpoint)));
      if (reply === WRONG_PASSWORD) {
        link.close();
        return WRONG_PASSWORD;
      }
      const found = await this.greeting.nativeIdIn(reply);
      if (this.system) requireSameSystem(this.system, found);
      return link;
    } catch (error) {
      link.close();
      throw error;
    }
  }
}

export function requireSameSystem({ id, nativeId }: SystemInfo, found: string): void {
  if (found === nativeId) return;
  throw new ArrayError("refused", driverMessages.anotherSystem(id, nativeId, found));
}
