import { ConnectionLost, LoginRefused } from "./errors";
import { delayOf, takeCommandFault } from "./faults";
import { isSilent, type Hmc, type Reply, type Shell, type System } from "./system";
import type { World } from "./world";

const LOGINS_BEFORE_LOCK = 5;

export const isLocked = (system: System) => system.failedLoginsInARow >= LOGINS_BEFORE_LOCK;

export interface Login {
  username: string;
  password: string;
  profile: Record<string, string>;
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
    readonly hmc: Hmc,
    login: Login,
  ) {
    this.closed = new Promise((resolve) => (this.announceClosed = resolve));
    this.signedIn = this.shell = this.signIn(login);
    this.queue = this.shell.catch(() => this.close());
  }

  /** What dscli would print for the line, without the prompt. Rejects with ConnectionLost. */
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

  private async signIn({ username, password, profile }: Login): Promise<Shell> {
    const { system } = this;
    if (isSilent(system, this.hmc)) await this.hang("login");
    const isRight = username === system.username && password === system.password;
    if (isRight && !isLocked(system)) {
      system.failedLoginsInARow = 0;
      return this.world.ds.openShell(system, profile);
    }
    const cause = isLocked(system) ? "The account is locked" : "The user name or password is wrong";
    system.failedLogins++;
    if (username === system.username) system.failedLoginsInARow++;
    throw new LoginRefused(`CMUC00201E Authentication failure: ${cause}.`);
  }

  private async answer(shell: Shell, line: string): Promise<Reply> {
    const { world, system } = this;
    const command = /\S+/.exec(line)?.[0] ?? "";
    if (this.isClosed) throw new ConnectionLost();
    if (isSilent(system, this.hmc)) await this.hang(command);

    const fault = takeCommandFault(world.state.faults, system.id, command);
    if (fault?.acts === false) await this.hang(command);
    const reply = shell.run(line, typeof fault?.acts === "number" ? fault.acts : undefined);
    world.afterCommand(command);
    if (fault?.effect === "hang") await this.hang(command);
    if (fault?.effect === "drop") {
      this.close();
      throw new ConnectionLost();
    }

    const delay = delayOf(world.state.faults, system.id, command);
    if (delay > 0) {
      await new Promise((resolve) => setTimeout(resolve, delay));
      if (isSilent(system, this.hmc)) await this.hang(command);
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
