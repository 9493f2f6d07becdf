import { connect, type Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Reply } from "@/simulator/system";
import { Exit, EXIT, usageError } from "./exit";
import type { Profile } from "./options";
import { storedPassword } from "./password-file";

const LOOPBACK = /^(localhost|127(\.(25[0-5]|2[0-4]\d|1?\d?\d)){3})$/;

export const connectionLost = () =>
  new Exit(EXIT.connection, "CMUN00018E The connection to the management console was lost.");

/** A line of JSON each way for each command: first a login, then command lines. */
export class Connection {
  readonly closed: Promise<unknown>;
  private readonly socket: Socket;
  private onReply: ((reply: Reply) => void) | undefined;

  constructor(host: string, port: number) {
    this.socket = connect({ host: host === "localhost" ? "127.0.0.1" : host, port, noDelay: true });
    this.closed = new Promise((resolve) => this.socket.once("close", resolve));
    createInterface({ input: this.socket })
      .on("line", (line) => this.receive(line))
      .on("error", () => this.socket.destroy());
  }

  /** Undefined if the connection ends, or nothing comes in time. */
  request(message: unknown, timeoutSeconds: number): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.socket.destroy(), timeoutSeconds * 1000);
      const settle = (reply?: Reply) => {
        clearTimeout(timer);
        this.socket.off("close", onClose);
        resolve(reply);
      };
      const onClose = () => settle();
      this.onReply = settle;
      if (this.socket.destroyed) settle();
      else this.socket.once("close", onClose).write(`${JSON.stringify(message)}\n`);
    });
  }

  private receive(line: string) {
    try {
      this.onReply?.(JSON.parse(line) as Reply);
    } catch {
      this.socket.destroy();
    }
  }
}

export function numberIn(profile: Profile, key: string, fallback: number): number {
  const value = Number(profile[key] ?? fallback);
  if (!Number.isInteger(value) || value < 1 || value > 65_535) {
    throw usageError(`${key} must be a number from 1 to 65535.`);
  }
  return value;
}

/** Tries hmc1, then hmc2. A refused login is final: it is not tried on the other console. */
export async function signIn(profile: Profile): Promise<Connection> {
  const { hmc1, hmc2, username, pwfile, password: given, ...settings } = profile;
  if (!hmc1) throw usageError("No management console is named: give -hmc1.");
  if (!username) throw usageError("No user is named: give -user.");
  const hosts = hmc2 ? [hmc1, hmc2] : [hmc1];

  for (const host of hosts.filter((name) => LOOPBACK.test(name))) {
    const password = given ?? (pwfile && storedPassword(pwfile, host, username));
    if (!password) {
      const text = `CMUC00201E Authentication failure: There is no password for ${username}.`;
      throw new Exit(EXIT.authentication, text);
    }
    const connection = new Connection(host, numberIn(profile, "port", 1751));
    const login = { username, password, profile: settings };
    const reply = await connection.request(login, numberIn(profile, "timeout.connection", 20));
    if (reply?.exitCode === 0) return connection;
    if (reply) throw new Exit(reply.exitCode, reply.text);
  }
  const hint = hosts.some((name) => LOOPBACK.test(name))
    ? ""
    : " This is the simulator's dscli, which connects only to loopback addresses.";
  throw new Exit(EXIT.connection, `CMUN00018E Unable to connect to ${hosts.join(" or ")}.${hint}`);
}
