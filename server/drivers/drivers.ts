import type { Logger } from "pino";
import type { Family } from "@/server/domain/ids";
import type { Endpoint, Identity } from "@/server/domain/storage";
import type { Drivers } from "./contract";
import { connectDs } from "./ds8000/connection";
import { dscliShells } from "./ds8000/dscli";
import { identify } from "./identity";
import { connectSvc } from "./svc/connection";
import { dialSsh } from "./svc/ssh";
import { Traffic } from "./traffic";
import { listenForTraps } from "./traps";
import { DS_WORDING, SVC_WORDING, XIV_WORDING } from "./wordings";
import { connectXiv } from "./xiv/connection";
import { dialTls } from "./xiv/tls";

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
  traffic: Traffic;
  stop(): Promise<void>;
}

export interface Transports {
  ds: Parameters<typeof connectDs>[2];
  svc: Parameters<typeof connectSvc>[2];
  xiv: Parameters<typeof connectXiv>[2];
}

interface FamilyDriver {
  connect: Drivers["connect"];
  identify(address: Pick<Endpoint, "host" | "port">): Promise<Identity | null>;
}

export function driversOver({ ds, svc, xiv }: Transports): Omit<Drivers, "onAlert"> {
  const families: Record<Family, FamilyDriver> = {
    ds: {
      connect: (settings, directory) => connectDs(settings, directory, ds),
      identify: () => Promise.resolve(null),
    },
    svc: {
      connect: (settings, directory) => connectSvc(settings, directory, svc),
      identify: (address) => identify(svc, address),
    },
    xiv: {
      connect: (settings, directory) => connectXiv(settings, directory, xiv),
      identify: (address) => identify(xiv, address),
    },
  };
  return {
    connect: (settings, directory) => families[settings.family].connect(settings, directory),
    identify: (family, address) => families[family].identify(address),
  };
}

export async function startDrivers(options: DriverOptions): Promise<RunningDrivers> {
  const { dscliPath = process.env.LOCKSTEP_DSCLI, trapHost, trapPort, log } = options;

  const listeners: (() => void)[] = [];
  const alert = () => listeners.forEach((listener) => listener());
  const traps = await listenForTraps(trapHost, trapPort, alert).catch((error: unknown) => {
    log.debug({ err: error }, `Cannot listen for traps on port ${trapPort}.`);
    return null;
  });

  const traffic = new Traffic();
  return {
    ...driversOver({
      ds: traffic.watching(dscliShells(dscliPath), DS_WORDING),
      svc: (vet) => traffic.watching(dialSsh(vet), SVC_WORDING),
      xiv: (vet) => traffic.watching(dialTls(vet), XIV_WORDING),
    }),
    traffic,
    onAlert: (listener) => listeners.push(listener),
    trapPort: traps?.port,
    stop: async () => traps?.close(),
  };
}
