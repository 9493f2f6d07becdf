import type { z } from "zod";
import type { HostInfo, HostSettings } from "@/server/domain/hosts";
import { driverMessages } from "@/server/domain/messages/drivers";
import { hostDriverMessages } from "@/server/domain/messages/host-driver";
import { tlsMessages } from "@/server/domain/messages/tls";
import { addressText } from "@/server/domain/servers";
import { ArrayError } from "@/server/drivers/contract";
import { WRONG_PASSWORD, type Link } from "@/server/drivers/link";
import { hostMessage, parseLine, problemIn, RESULTS, VERSION } from "./protocol";
import type { Reply, Request } from "./protocol";
import type { DialHost, Wire, WireListener } from "./wire";

/** One connection to a host. Replies are matched by ID, so requests need not take turns. */
export class HostLink implements Link<Request, Reply>, WireListener {
  isOpen = true;
  readonly #awaited = new Map<number, (reply: Reply | null) => void>();
  #wire: Wire | undefined;
  #lastId = 0;
  /** Why it ended, if that is known. */
  #problem: ArrayError | undefined;

  constructor(
    private readonly settings: HostSettings,
    private readonly onCue: () => void,
  ) {}

  async signIn(dial: DialHost, signal: AbortSignal): Promise<HostInfo | typeof WRONG_PASSWORD> {
    const { username, password } = this.settings;
    const address = addressText(this.settings);
    signal.addEventListener("abort", () => this.close());
    this.#wire = await dial(this.settings, this);
    try {
      const reply = await this.ask({ op: "hello", versions: [VERSION], username, password });
      if (!reply) throw this.#problem ?? new ArrayError("unreachable", tlsMessages.hungUp(address));
      if ("error" in reply && reply.error.code === "wrong-password") {
        this.close();
        return WRONG_PASSWORD;
      }
      if ("error" in reply && reply.error.code === "unsupported-version") {
        const words = hostDriverMessages.noSharedVersion(address, VERSION, reply.error.text);
        throw new ArrayError("unreachable", words);
      }
      const { type, name, freezes } = resultOf("hello", reply, RESULTS.hello);
      return { type, name, freezes };
    } catch (error) {
      this.close();
      throw error;
    }
  }

  ask(request: Request): Promise<Reply | null> {
    if (!this.isOpen) return Promise.resolve(null);
    return new Promise((give) => {
      const id = ++this.#lastId;
      this.#awaited.set(id, give);
      this.#wire?.send(JSON.stringify({ id, ...request }));
    });
  }

  close(): void {
    this.onEnd();
  }

  onLine(line: string): void {
    const { data: message } = hostMessage.safeParse(parseLine(line));
    if (!message) {
      const words = hostDriverMessages.notAnAgent(addressText(this.settings));
      this.onEnd(new ArrayError("unknown", words));
    } else if ("cue" in message) {
      if (this.isOpen) this.onCue();
    } else {
      this.#awaited.get(message.id)?.(message);
      this.#awaited.delete(message.id);
    }
  }

  onEnd(problem?: ArrayError): void {
    if (this.isOpen) this.#problem = problem;
    this.isOpen = false;
    this.#wire?.close();
    for (const give of this.#awaited.values()) give(null);
    this.#awaited.clear();
  }
}

export function resultOf<Result>(op: string, reply: Reply, schema: z.ZodType<Result>): Result {
  if ("error" in reply)
    throw new ArrayError("refused", hostDriverMessages.refused(reply.error.text));
  const parsed = schema.safeParse(reply.result);
  if (parsed.success) return parsed.data;
  throw new ArrayError("unknown", driverMessages.unreadable(op, problemIn(parsed.error)));
}
