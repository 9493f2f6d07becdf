import { ConnectionLost, LoginRefused, TooManySessions } from "./errors";
import type { LoginFault } from "./family";
import { delayOf, takeCommandFault } from "./faults";
import { isSilent, type Credentials, type Reply, type Shell, type System } from "./system";
import type { World } from "./world";

const LOGINS_BEFORE_LOCK = 5;

export const isLocked = (system: System) => system.failedLoginsInARow >= LOGINS_BEFORE_LOCK;

export interface Login extends Credentials {
  profile: Record<string, string>;
}

function authenticate(system: System, { username, password }: Credentials): LoginFault | undefined {
  const isProved =
    typeof password === "string"
      ? password === system.password
      : password.publicKey === system.publicKey;
  const fault = isLocked(system) ? "locked" : "wrong";
  if (username === system.username && isProved && !isLocked(system)) {
    system.failedLoginsInARow = 0;
    return undefined;
  }
  system.failedLogins++;
  if (username === system.username) system.failedLoginsInARow++;
  return fault;
}

/** One management connection, with the faults that can befall it. It knows nothing of sockets. */
export class ManagementSession {
  /** Rejects with LoginRefused or ConnectionLost. Stays pending while the system is silent. */
  readonly signedIn: Promise<unknown>;
  readonly closed: Promise<void>;
  /** The command that is hanging, if one is. */
  hungOn: string | undefined;

  private readonly shell: Promise<Shell>;
  private queue: Promise<unknown>;
  private isClosed = false;
  private announceClosed!: () => void;

  constructor(
    private readonly world: World,
    readonly system: System,
    readonly address: number,
    login: Login,
  ) {
    this.closed = new Promise((resolve) => (this.announceClosed = resolve));
    this.signedIn = this.shell = this.signIn(login);
    this.queue = this.shell.catch(() => this.close());
  }

  /** The text of the reply, without any prompt. Rejects with ConnectionLost. */
  async execute(line: string): Promise<string> {
    return (await this.send(line)).text;
  }

  send(line: string): Promise<Reply> {
    const reply = this.queue.then(async () => this.answer(await this.shell, line));
    this.queue = reply.catch(() => undefined);
    return reply;
  }

  close() {
    this.isClosed = true;
    this.world.sessions.delete(this);
    this.announceClosed();
  }

  private async signIn(login: Login): Promise<Shell> {
    const { world, system } = this;
    const family = world.familyOf(system);
    if (isSilent(system, this.address)) await this.hang("login");
    if (family.signIn.per === "connection") {
      const fault = authenticate(system, login);
      if (fault) throw new LoginRefused(family.signIn.refusal(fault));
      const others = [...world.sessions].filter(
        (other) => other !== this && other.system === system,
      );
      if (others.length >= (family.signIn.sessionLimit?.(system) ?? Infinity))
        throw new TooManySessions();
    }
    return family.openShell(system, login.profile);
  }

  /** Where credentials come with each request: the reply to one whose credentials are refused. */
  private refusalOf(request: string): Reply | undefined {
    const { signIn } = this.world.familyOf(this.system);
    if (signIn.per !== "request") return undefined;
    const credentials = signIn.credentialsOf(request);
    const fault = credentials && authenticate(this.system, credentials);
    return fault && signIn.refusal(fault, request);
  }

  private async answer(shell: Shell, line: string): Promise<Reply> {
    const { world, system } = this;
    const command = world.familyOf(system).commandOf(line);
    if (this.isClosed) throw new ConnectionLost();
    if (isSilent(system, this.address)) await this.hang(command);
    const refusal = this.refusalOf(line);
    if (refusal) return refusal;

    const fault = takeCommandFault(world.state.faults, system.id, command);
    if (fault?.acts === false) await this.hang(command);
    const reply = shell.run(line, typeof fault?.acts === "number" ? fault.acts : undefined);
    world.afterCommand(system, command);
    if (fault?.effect === "hang") await this.hang(command);
    if (fault?.effect === "drop") {
      this.close();
      throw new ConnectionLost();
    }

    const delay = delayOf(world.state.faults, system.id, command);
    if (delay > 0) {
      await new Promise((resolve) => setTimeout(resolve, delay));
      if (isSilent(system, this.address)) await this.hang(command);
      if (!world.sessions.has(this)) throw new ConnectionLost();
    }
    return reply;
  }

  private async hang(command: string): Promise<never> {
    this.hungOn = command;
    await this.closed;
    throw new ConnectionLost();
  }
}
