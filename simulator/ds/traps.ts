import { hex } from "@/simulator/hex";
import type { Trap } from "@/simulator/system";
import { MODELS } from "./estate";
import { REASON_CODES, type Ds, type Lss, type Master, type Path, type Primary } from "./model";

const TITLES = {
  101: "PPRC Links Down",
  102: "PPRC Links Up",
  200: "LSS-Pair Consistency Group PPRC-Pair Error",
  202: "Primary PPRC Devices on LSS Suspended Due to Error",
  210: "Global Mirror Initial Consistency Group Successfully Formed",
  212: "Global Mirror Consistency Group Failure - Retry Will Be Attempted",
  213: "Global Mirror Consistency Group Successful Recovery",
  214: "Global Mirror Master Terminated",
};

type TrapNumber = keyof typeof TITLES;

function unit({ array, number }: Lss) {
  const { machine, model, plant } = MODELS[array.type];
  return `IBM ${machine}-${model} ${plant || "13"}-${array.serial} ${hex(number, 2)}`;
}

function raise(ds: Ds, { system }: Lss, number: TrapNumber, lines: string[]) {
  ds.traps.push({ system: system.id, number, text: [TITLES[number], ...lines].join("\n") });
}

export function raiseForPath(ds: Ds, { source, target }: Path, number: 101 | 102 | 200) {
  raise(ds, source, number, [`PRI: ${unit(source)}`, `SEC: ${unit(target)}`]);
}

export function raiseForMaster(ds: Ds, { lss, session }: Master, number: 210 | 212 | 213 | 214) {
  raise(ds, lss, number, [`UNIT: ${unit(lss)}`, `Session ID: ${hex(session, 2)}`]);
}

export function noteSuspension(ds: Ds, pair: Primary) {
  const pairs = ds.unreported.get(pair.path);
  if (pairs) pairs.push(pair);
  else ds.unreported.set(pair.path, [pair]);
}

export function takeTraps(ds: Ds): Trap[] {
  for (const [{ source, target }, pairs] of ds.unreported) {
    const [first] = pairs;
    if (!first?.suspension) continue;
    const device = ({ number }: { number: number }) => hex(number & 0xff, 2);
    const bits = pairs.reduce(
      (all, { volume }) => all | (1n << BigInt(255 - (volume.number & 0xff))),
      0n,
    );
    raise(ds, source, 202, [
      `PRI: ${unit(source)} ${device(first.volume)} ${REASON_CODES[first.suspension.reason]}`,
      `SEC: ${unit(target)} ${device(first.peer)}`,
      "PRI Dev Flags (1 bit/Dev, 1=Suspended):",
      bits.toString(16).toUpperCase().padStart(64, "0"),
    ]);
  }
  ds.unreported.clear();
  return ds.traps.splice(0);
}
