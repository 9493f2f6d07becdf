import type { Logger } from "pino";
import type { Family } from "@/server/domain/ids";
import type { Drivers } from "./contract";
import { connectDs } from "./ds8000/connection";
import { dscliShells } from "./ds8000/dscli";
import { listenForTraps } from "./traps";

export interface DriverOptions {
  /** Without it: LOCKSTEP_DSCLI, or else dscli on PATH. */
  dscliPath?: string;
  trapHost: string;
  trapPort: number;
  log: Logger;
}

export interface RunningDrivers extends Drivers {
  /** Undefined if the port could not be had. Polling alone then finds faults. */
  trapPort: number | undefined;
  stop(): Promise<void>;
}

export async function startDrivers(options: DriverOptions): Promise<RunningDrivers> {
  const { dscliPath = process.env.LOCKSTEP_DSCLI, trapHost, trapPort, log } = options;
  const shells = dscliShells(dscliPath);
  const families: Partial<Record<Family, Drivers["connect"]>> = {
    ds: (settings, directory) => connectDs(settings, directory, shells),
  };

  const listeners: (() => void)[] = [];
  const alert = () => listeners.forEach((listener) => listener());
  const traps = await listenForTraps(trapHost, trapPort, alert).catch((error: unknown) => {
    log.debug({ err: error }, `Cannot listen for traps on port ${trapPort}.`);
    return null;
  });

  return {
    connect(settings, directory) {
      const connect = families[settings.family];
      if (!connect) throw new Error(`There is no driver for ${settings.family}.`);
      return connect(settings, directory);
    },
    identify: () => Promise.resolve(null),
    onAlert: (listener) => listeners.push(listener),
    trapPort: traps?.port,
    stop: async () => traps?.close(),
  };
}
