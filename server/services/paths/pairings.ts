import { z } from "zod";
import type { Message } from "@/server/domain/messages/message";
import { pairingMessages } from "@/server/domain/messages/pairings";
import { pageOf, paging, searchText } from "@/server/domain/paging";
import { portPairsInput } from "@/server/domain/paths/input";
import { judgeLines, readPairingFile, writePairingFile } from "@/server/domain/paths/pairing-file";
import type { JudgedLine } from "@/server/domain/paths/pairing-file";
import { bySystemPair, MAX_PAIRINGS, pairedPorts, portsFrom } from "@/server/domain/paths/pairings";
import { systemPairKey, type Pairing, type SystemPair } from "@/server/domain/paths/pairings";
import { distinctPorts, portPairKey } from "@/server/domain/paths/ports";
import { dsSystemIdInput } from "@/server/domain/storage-input";
import type { Engine } from "@/server/engine/engine";
import { administering, audited, guarded } from "@/server/services/access/audit";
import type { Outcome, ServiceContext } from "@/server/services/context";
import { inSlices } from "@/server/services/in-slices";
import { deletePairing, loadPairings, savePairings } from "@/server/store/pairings";

export const listPairingsInput = paging.extend({ search: searchText });

export const systemPairInput = z.object({ first: dsSystemIdInput, second: dsSystemIdInput });

export const pairingInput = systemPairInput.extend({
  ports: portPairsInput.min(1, "Give at least one port pair.").transform(distinctPorts),
});

export function applyPairings(engine: Engine, pairings: Pairing[]): void {
  engine.paths.pairing = pairedPorts(pairings);
}

export async function listPairings(
  { db }: ServiceContext,
  input: z.output<typeof listPairingsInput>,
) {
  const wanted = input.search?.toUpperCase() ?? "";
  const matches = ({ first, second, ports }: Pairing) =>
    [first, second, ...ports.map(portPairKey)].some((text) => text.includes(wanted));
  return pageOf((await loadPairings(db)).filter(matches), input);
}

/** Replaces any pairing of the same two systems. */
export const savePairing = (context: ServiceContext, pairing: Pairing) =>
  change(context, "Save a port pairing", async (stored) => {
    requireRoom(stored, [pairing]);
    await savePairings(context.db, [pairing]);
    const old = bySystemPair(stored).get(systemPairKey(pairing));
    const saved = pairingMessages.saved(pairing, old && portsFrom(old, pairing.first));
    return { messages: [saved, ...unknownSystems(context, [pairing])] };
  });

export const removePairing = (context: ServiceContext, systems: SystemPair) =>
  change(context, "Remove a port pairing", async (stored) => {
    const pairing = bySystemPair(stored).get(systemPairKey(systems));
    if (!pairing) throw pairingMessages.notFound(systems);
    await deletePairing(context.db, pairing);
    return { messages: [pairingMessages.removed(pairing)] };
  });

export const checkPairingImport = (context: ServiceContext, { file }: { file: Buffer }) =>
  guarded(context, administering("Check a file of port pairings"), async () => {
    const lines = await review(file, await loadPairings(context.db));
    return { lines, messages: unknownSystems(context, pairingsIn(lines)) };
  });

/** Stores each sound line. A pairing that the file lacks, or has only on a bad line, stays. */
export const importPairings = (context: ServiceContext, { file }: { file: Buffer }) =>
  change(context, "Import a file of port pairings", async (stored) => {
    const lines = await review(file, stored);
    await savePairings(context.db, pairingsIn(lines));
    const having = (verdict: JudgedLine["verdict"]) =>
      lines.filter((line) => line.verdict === verdict);
    const skipped = having("error").map(({ line }) => line);
    const messages = [
      pairingMessages.imported(
        having("new").length,
        having("changed").length,
        having("same").length,
      ),
      ...(skipped.length > 0 ? [pairingMessages.linesSkipped(skipped)] : []),
      ...unknownSystems(context, pairingsIn(lines)),
      // So that the event log keeps the ports that were replaced.
      ...lines.flatMap(({ pairing, before }) =>
        pairing && before ? pairingMessages.saved(pairing, before) : [],
      ),
    ];
    return { lines, messages };
  });

export async function exportPairings({ db }: ServiceContext) {
  const pairings = await loadPairings(db);
  return {
    fileName: "portpairings.csv",
    file: Buffer.from(writePairingFile(pairings)),
    messages: [pairingMessages.exported(pairings.length)],
  };
}

/** One change at a time, so that the engine ends up with what the database holds. */
function change<Result extends Outcome>(
  context: ServiceContext,
  action: string,
  work: (stored: Pairing[]) => Promise<Result>,
) {
  const { db, engine } = context;
  return audited(context, administering(action, "storage"), () =>
    engine.paths.turns.run(["pairings"], async () => {
      const result = await work(await loadPairings(db));
      applyPairings(engine, await loadPairings(db));
      return result;
    }),
  );
}

async function review(file: Buffer, stored: Pairing[]) {
  const lines = judgeLines(await inSlices(readPairingFile(file)), stored);
  requireRoom(stored, pairingsIn(lines));
  return lines;
}

/** Those that an import would store. */
const pairingsIn = (lines: JudgedLine[]) =>
  lines.flatMap(({ verdict, pairing }) =>
    pairing && (verdict === "new" || verdict === "changed") ? pairing : [],
  );

function requireRoom(stored: Pairing[], more: Pairing[]) {
  if (bySystemPair([...stored, ...more]).size > MAX_PAIRINGS) {
    throw pairingMessages.tooMany(MAX_PAIRINGS);
  }
}

function unknownSystems({ engine }: ServiceContext, pairings: Pairing[]): Message[] {
  const systems = new Set(pairings.flatMap(({ first, second }) => [first, second]));
  const unknown = [...systems].filter((system) => !engine.arrays.watch(system));
  return unknown.length > 0 ? [pairingMessages.unknownSystems(unknown)] : [];
}
