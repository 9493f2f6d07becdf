/** What a row of `mirror_list` means. */
import type { MirrorUnit } from "@/server/domain/kept-groups";
import { mirrorFaults } from "@/server/domain/messages/drivers";
import { bare, type Fields } from "@/server/drivers/fields";

/** While the mirror is active and linked. A state that is not listed proves nothing. */
const STATES: Record<string, Pick<MirrorUnit, "flow" | "consistent">> = {
  initializing: { flow: "catching-up", consistent: false },
  synchronized: { flow: "current", consistent: true },
  unsynchronized: { flow: "catching-up", consistent: false },
  consistent: { flow: "current", consistent: true },
  inconsistent: { flow: "catching-up", consistent: false },
  rpook: { flow: "current", consistent: true },
  rpolagging: { flow: "current", consistent: true },
  changetracking: { flow: "stopped", consistent: null },
};

const wordIn = (row: Fields, name: string) => bare(row.optional(name) ?? "");

export const scopeOf = (row: Fields): MirrorUnit["scope"] =>
  wordIn(row, "mirror_object") === "cg" ? "group" : "pair";

export const isMaster = (row: Fields) => bare(row.text("current_role")) === "master";

function faultOf(row: Fields, state: string): string | null {
  const error = row.optional("mirror_error") ?? "No_Error";
  if (!row.isOn("connected")) return mirrorFaults.noLink;
  if (bare(error) !== "noerror") return mirrorFaults.reported(error);
  if (state === "changetracking") return mirrorFaults.outOfSnapshotSpace;
  return state in STATES ? null : mirrorFaults.strangeState(row.text("sync_state"));
}

export function standingOf(row: Fields): Omit<MirrorUnit, "peer" | "imageAt" | "pace"> {
  const state = bare(row.text("sync_state"));
  const { flow, consistent } = STATES[state] ?? { flow: "stopped", consistent: null };
  const synchronous = !wordIn(row, "sync_type").startsWith("async");
  const fault = faultOf(row, state);
  const isStopped = fault !== null || !row.isOn("active");
  // A stopped synchronous master reads the same whether its slave was whole or in mid-resync.
  const cannotTell = isStopped && synchronous && isMaster(row) && state !== "initializing";
  const designation = wordIn(row, "designation");
  return {
    scope: scopeOf(row),
    name: row.text("local_peer_name"),
    role: isMaster(row) ? "source" : "target",
    madeHere: designation ? designation === "primary" : isMaster(row),
    takesNewPairs: true,
    synchronous,
    flow: isStopped ? "stopped" : flow,
    linked: row.isOn("connected"),
    consistent: cannotTell ? null : consistent,
    canOpen: state !== "initializing",
    fault,
  };
}
