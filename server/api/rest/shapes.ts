/** Sessions and volumes under CSM's keys. The misspellings are CSM's, and clients read them. */
import { severityOf } from "@/server/domain/messages/message";
import type { HyperSwapView, PairView, RolePairView, SessionView } from "@/server/domain/views";
import type { Recoverability } from "@/server/domain/views";
import type { listVolumes } from "@/server/services/storage/volumes";
import { shortNameOf } from "./session-types";

export type Volume = Awaited<ReturnType<typeof listVolumes>>["rows"][number];

const recoverability = ({ verdict, reason }: Recoverability) => ({
  recoverable: verdict === "Yes",
  recoverableverdict: verdict,
  recoverablereason: reason,
});

function swapStatus(hyperSwap: HyperSwapView | null) {
  if (!hyperSwap?.swaps) return "off";
  if (hyperSwap.disabled) return "hs disabled";
  return hyperSwap.obstacle ? "hs not loaded" : "hs loaded";
}

export const commandsOf = ({ commands }: SessionView) =>
  commands.filter(({ unavailable }) => unavailable === null);

export const shortSession = (session: SessionView) => ({
  name: session.name,
  state: session.state,
  status: session.status,
  statusreason: session.statusReason,
  rulesname: session.typeName,
  shortname: shortNameOf(session.type),
  numcopysets: session.copySets,
  productionhost: session.activeHost,
  haserror: session.errorCount > 0 || session.status === "Severe",
  ...recoverability(session.recoverable),
  copying: session.copying,
  hyperswapstatus: swapStatus(session.hyperSwap),
});

export const longSession = (session: SessionView) => ({
  ...shortSession(session),
  description: session.description,
  sessionprogress: session.rolePairs.flatMap(({ name, progress }) =>
    progress === null ? [] : { seqname: name, percentComplete: progress },
  ),
  exposureseconds: session.exposureSeconds,
  sites: session.sites.map(({ site, location, roles, systems }) => {
    return { site, location, roles, deviceids: systems.map(({ id }) => id) };
  }),
  sequences: session.rolePairs.map(sequence),
  availablecmds: Object.fromEntries(
    commandsOf(session).map(({ label, description }) => [label, description]),
  ),
});

export const sequence = (rolePair: RolePairView) => ({
  seqname: rolePair.name,
  copytype: rolePair.kind,
  sourcerole: rolePair.from,
  targetrole: rolePair.to,
  active: rolePair.active,
  state: rolePair.state,
  haserror: rolePair.errorPairs > 0 || rolePair.broken,
  ...recoverability(rolePair.recoverable),
  copying: rolePair.copying,
  percentComplete: rolePair.progress,
  numpairs: rolePair.totalPairs,
  numcopying: rolePair.copyingPairs,
  numrecoverable: rolePair.recoverablePairs,
  numerrors: rolePair.errorPairs,
});

export const pair = (one: PairView) => ({
  seqname: one.rolePair,
  copysetid: one.copySet,
  sourceid: one.source,
  targetid: one.target,
  state: one.state,
  haserror: severityOf(one.lastResult) === "error",
  recoverable: one.recoverable,
  copying: one.copying,
  percentComplete: one.progress,
  lastresult: { msg: one.lastResult.id, text: one.lastResult.text },
});

/** A session keeps a volume that its array no longer has, and then there are no `facts`. */
export const volume = (id: string, facts: Volume | undefined) => ({
  elementid: id,
  nickname: facts?.name ?? "",
  devNum: "N/A",
  spaceefficenttype: facts?.spaceEfficient ? "YES" : "NO",
  volume_wwn: facts?.uid ?? "",
  iszattached: facts?.zosAttached ?? false,
  isprotected: facts?.protected ?? false,
  format: facts?.format ?? null,
  sizebytes: facts?.sizeBytes ?? null,
});
