/** The real DS driver, joined to a simulated world by its text protocol but without processes. */
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError, type Drivers } from "@/server/drivers/contract";
import { connectDs } from "@/server/drivers/ds8000/connection";
import { DELIMITER } from "@/server/drivers/ds8000/replies";
import type { OpenShell } from "@/server/drivers/ds8000/shell";
import { LoginRefused } from "@/simulator/errors";
import type { World } from "@/simulator/world";

export const PROFILE = { format: "delim", delim: DELIMITER, banner: "off", fullid: "on" };
const LATENCY_MS = 20;

export const isChange = (line: string) => !/^(ls|show)/.test(line);

/** Stands between the driver and an array. Null loses the connection. */
export type Tap = (line: string, send: (line: string) => Promise<string>) => Promise<string | null>;

/** A system's ID is its host name here, and the number of an HMC its port. */
export const connectionsOf = (world: World) =>
  world.verbs.status({ objects: false }).systems.map(({ id, username, password }) => ({
    id,
    family: "ds" as const,
    endpoints: [1, 2].map((port) => ({ host: id, port, username, password })),
  }));

export function wire(world: World, tap: Tap) {
  const openShell: OpenShell = async ({ host, port, username, password }, signal) => {
    const session = world.openSession(host, port, username, password, PROFILE);
    const close = () => session.close();
    signal.addEventListener("abort", close);
    try {
      await session.signedIn;
    } catch (error) {
      if (error instanceof LoginRefused) return "wrong-password";
      throw new ArrayError("unreachable", driverMessages.notConnected(host, ""));
    }
    return {
      get isOpen() {
        return world.sessions.has(session);
      },
      close,
      async ask(line) {
        await new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
        const answer = await tap(line, (text) => session.execute(text)).catch(() => null);
        if (answer === null) close();
        return answer;
      },
    };
  };

  const listeners: (() => void)[] = [];
  const drivers: Drivers = {
    connect: (settings, directory) => connectDs(settings, directory, openShell),
    onAlert: (listener) => listeners.push(listener),
  };
  return { drivers, alert: () => listeners.forEach((listener) => listener()) };
}
