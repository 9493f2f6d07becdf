/** Two simulated DS8000s in a process of their own, and the volumes that pair up between them. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { systemId, volumeId } from "@/server/domain/ids";
import { hex } from "@/server/domain/words";
import { findSimulator, type Control, type SimulatorStatus } from "@/simulator/control/client";
import { until } from "./benchmark";
import { withLockstep } from "./process";

const SERIALS = ["EAST1", "WEST1"] as const;
const LSSS = 255;

export const SYSTEMS = [systemId("DS8000", SERIALS[0]), systemId("DS8000", SERIALS[1])] as const;

/** The numbers of `count` volumes, by LSS. They are spread over all 255, as far as they go. */
export function volumesByLss(count: number): string[][] {
  return Array.from({ length: Math.min(count, LSSS) }, (_, lss) =>
    Array.from({ length: Math.ceil((count - lss) / LSSS) }, (_, at) => hex(lss * 256 + at, 4)),
  );
}

/** A Metro Mirror copy set for each volume number. */
export function copySetFile(numbers: string[]): Buffer {
  const rows = numbers.map((number) => SYSTEMS.map((system) => volumeId(system, number)).join());
  return Buffer.from(["H1,H2", ...rows].join("\n"));
}

export interface Arrays {
  folder: string;
  control: Control;
  status: SimulatorStatus;
  /** Each array has these. */
  volumes: string[][];
}

export async function withArrays<Result>(pairs: number, work: (arrays: Arrays) => Promise<Result>) {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-bench-"));
  const volumes = volumesByLss(pairs);
  const ranges = volumes.map((lss) => {
    return { ids: [lss[0], lss.at(-1)].join("-"), format: "FB", gib: 16 };
  });
  const systems = SERIALS.map((serial) => {
    return { type: "ds8000", serial, site: serial, volumes: ranges };
  });
  const estate = join(folder, "estate.json");
  writeFileSync(estate, JSON.stringify({ copySeconds: 0.1, systems }));
  try {
    const args = ["sim", "start", "--data", folder, "--estate", estate];
    return await withLockstep(args, {}, async () => {
      const control = await findSimulator(folder);
      if (!control) throw new Error("The simulator does not answer.");
      return work({ folder, control, status: await control.status({ objects: false }), volumes });
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * By the simulator's clock: from the first hold of host writes after `since` to the last thaw.
 * Every LSS must have been held, and none released by its timer.
 */
export async function writePause({ control, volumes }: Arrays, since: number): Promise<number> {
  const holdsNow = async () =>
    (await control.status({ objects: false })).holds.filter(({ start }) => start >= since);
  await until("every LSS has been frozen and thawed", async () => {
    return (await holdsNow()).filter(({ end }) => end !== undefined).length >= volumes.length;
  });
  const holds = await holdsNow();
  if (holds.some(({ releasedBy }) => releasedBy !== "command")) {
    throw new Error("A hold was left to the array's timer.");
  }
  return Math.max(...holds.map(({ end = 0 }) => end)) - Math.min(...holds.map((one) => one.start));
}
