import { z } from "zod";
import { ConnectionLost } from "@/simulator/errors";
import { delayOf, takeCommandFault } from "@/simulator/faults";
import type { World } from "@/simulator/world";
import type { Host } from "./model";
import { HostRefusal, requestSchema, VERSION, type Request } from "./protocol";

const CUE = JSON.stringify({ cue: true });
const envelope = z.looseObject({ id: z.int() });

/** One connection to a host, with the faults that can befall it. It knows nothing of sockets. */
export class HostSession {
  readonly closed: Promise<void>;
  /** The request that is hanging, if one is. */
  hungOn: string | undefined;
  isSignedIn = false;
  private announceClosed!: () => void;

  constructor(
    private readonly world: World,
    readonly host: Host,
    private readonly push: (line: string) => void,
  ) {
    this.closed = new Promise((resolve) => (this.announceClosed = resolve));
    world.hosts.sessions.add(this);
  }

  get isOpen() {
    return this.world.hosts.sessions.has(this);
  }

  /** Stays pending while the host is silent. Rejects with ConnectionLost. */
  async reach(what: string): Promise<void> {
    if (!this.isOpen) throw new ConnectionLost();
    if (this.host.isFailed || this.host.isMuted) await this.hang(what);
  }

  /** The reply to a line. Requests do not wait for each other. Rejects with ConnectionLost. */
  async send(line: string): Promise<string> {
    const { data: message } = envelope.safeParse(parseJson(line));
    if (!message) return this.hangUp();
    const [{ faults }, { name }, op] = [this.world.state, this.host, String(message.op)];
    await this.reach(op);
    const fault = takeCommandFault(faults, name, op);
    if (fault?.acts === false) await this.hang(op);
    const reply = JSON.stringify({ id: message.id, ...this.answer(message) });
    if (fault?.effect === "hang") await this.hang(op);
    if (fault?.effect === "drop") this.hangUp();
    const delay = delayOf(faults, name, op);
    if (delay > 0) await new Promise((resolve) => setTimeout(resolve, delay));
    await this.reach(op);
    return reply;
  }

  cue() {
    if (this.isSignedIn && !this.host.isFailed && !this.host.isMuted) this.push(CUE);
  }

  close() {
    this.world.hosts.sessions.delete(this);
    this.announceClosed();
  }

  private answer(message: object) {
    const { data: request, error } = requestSchema.safeParse(message);
    if (error) {
      return { error: { code: "bad-request", text: z.prettifyError(error).slice(0, 1000) } };
    }
    try {
      return { result: this.carryOut(request) };
    } catch (refusal) {
      if (!(refusal instanceof HostRefusal)) throw refusal;
      return { error: { code: refusal.code, text: refusal.message } };
    }
  }

  private carryOut(request: Request) {
    const { world, host } = this;
    if (request.op !== "hello") {
      if (!this.isSignedIn) throw new HostRefusal("Say hello first.", "bad-request");
      const counts = world.state.commandCounts;
      counts[request.op] = (counts[request.op] ?? 0) + 1;
      return world.hosts.run(host, request);
    }
    if (!request.versions.includes(VERSION)) {
      throw new HostRefusal(`This host speaks version ${VERSION}.`, "unsupported-version");
    }
    this.isSignedIn = request.username === host.username && request.password === host.password;
    if (this.isSignedIn) {
      return { version: VERSION, type: host.type, name: host.name, freezes: host.freezes };
    }
    host.failedLogins++;
    throw new HostRefusal("The user name or password is wrong.", "wrong-password");
  }

  private hangUp(): never {
    this.close();
    throw new ConnectionLost();
  }

  private async hang(what: string): Promise<never> {
    this.hungOn = what;
    await this.closed;
    throw new ConnectionLost();
  }
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
