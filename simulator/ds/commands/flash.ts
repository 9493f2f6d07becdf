import * as flash from "@/simulator/ds/flash";
import { release } from "@/simulator/ds/holds";
import { clockOf } from "@/simulator/ds/inventory";
import type { Flash } from "@/simulator/ds/model";
import type { VolumePair } from "@/simulator/ds/pairs";
import { refuse } from "@/simulator/ds/refusal";
import type { Call, Command } from "@/simulator/ds/shell/call";
import { LSS, VOLUME } from "@/simulator/ds/shell/ids";
import { enabled, longDate, type Columns } from "@/simulator/ds/shell/output";
import { hex } from "@/simulator/hex";

function sequenceOf(call: Call): number | undefined {
  const text = call.value("seqnum");
  if (text === undefined) return undefined;
  if (!/^[0-9a-f]{1,8}$/i.test(text)) refuse("syntax", "-seqnum takes up to 8 hexadecimal digits.");
  return parseInt(text, 16);
}

function requestOf(call: Call): flash.FlashRequest {
  if (call.has("cp") && call.has("nocp")) refuse("syntax", "-cp and -nocp exclude each other.");
  return {
    options: {
      record: call.has("record"),
      persist: call.has("persist") || call.has("record"),
      backgroundCopy: !call.has("nocp"),
      inhibitTarget: call.has("tgtinhibit"),
      preserveMirror: call.choice("pmir", ["no", "preferred", "required"], "no"),
      sequence: sequenceOf(call) ?? 0,
    },
    freeze: call.has("freeze"),
    allowPrimary: call.has("tgtpprc"),
    allowSpaceEfficient: call.has("tgtse"),
    requireOffline: call.has("tgtoffline"),
    multipleIncremental: call.has("multinc"),
  };
}

const pairCommand = (
  flags: Pick<Command, "switches" | "values" | "question">,
  [id, outcome]: [string, string],
  act: (call: Call, volumes: VolumePair, request: flash.FlashRequest) => void,
): Command => ({
  ...flags,
  operands: "required",
  run(call) {
    const request = requestOf(call);
    call.eachPair(
      VOLUME,
      [call.device(), call.device()],
      (pair) => [id, `FlashCopy volume pair ${pair} successfully ${outcome}.`],
      (volumes) => act(call, volumes, request),
    );
  },
});

const settling = (id: string, outcome: string, act: (call: Call, of: Flash) => void): Command => ({
  values: "dev seqnum",
  operands: "required",
  run(call) {
    const sequence = sequenceOf(call);
    call.each(
      VOLUME,
      (volume) => [id, `FlashCopy volume pair ${volume} successfully ${outcome}.`],
      (volume) => act(call, flash.requireRevertible(volume, sequence)),
    );
  },
});

/** A volume selects the relationships that it is the source or the target of. */
function select(call: Call): Flash[] {
  const array = call.device();
  const pairs = call.operands.filter((operand) => operand.includes(":"));
  const ranges = call.operands.filter((operand) => !operand.includes(":"));
  const found = new Set<Flash>();
  for (const volume of ranges.length > 0 ? call.listed(VOLUME, ranges) : []) {
    for (const relationship of volume.flashes) found.add(relationship);
    if (volume.flashedFrom) found.add(volume.flashedFrom);
  }
  for (const [from, to] of call.numberPairs(VOLUME, [array, array], pairs)) {
    const relationship = array.volumes.get(to)?.flashedFrom;
    if (relationship?.source.number === from) found.add(relationship);
  }
  return [...found];
}

const detail = ({ array }: Call): Columns<Flash> => ({
  OutOfSyncTracks: ({ uncopied }) => Math.ceil(uncopied),
  DateCreated: ({ createdAt }) => longDate(clockOf(array, createdAt)),
  DateSynced: ({ syncedAt }) => longDate(clockOf(array, syncedAt)),
  State: () => "Valid",
  isTgtSE: ({ target }) => (target.allocation === "Standard" ? "No" : target.allocation),
  Pmir: ({ preserveMirror }) => preserveMirror.replace(/^./, (first) => first.toUpperCase()),
});

const MAKING = {
  switches: "record persist nocp cp freeze tgtinhibit tgtpprc tgtoffline tgtse multinc",
  values: "dev seqnum pmir",
};

export const FLASH_COMMANDS: Record<string, Command> = {
  mkflash: pairCommand(MAKING, ["CMUC00137I", "created"], ({ ds }, volumes, request) =>
    flash.createFlash(ds, volumes, request),
  ),
  resyncflash: pairCommand(MAKING, ["CMUC00168I", "resynchronized"], ({ ds }, volumes, request) =>
    flash.resyncFlash(ds, volumes, request),
  ),
  reverseflash: pairCommand(
    { switches: "fast record persist tgtpprc tgtinhibit tgtse", values: "dev seqnum" },
    ["CMUC00169I", "reversed"],
    (call, volumes, request) => flash.reverseFlash(call.ds, volumes, request, call.has("fast")),
  ),
  setflashrevertible: pairCommand(
    { values: "dev seqnum" },
    ["CMUC00167I", "made revertible"],
    ({ ds }, volumes, { options }) => flash.makeRevertible(ds, volumes, options.sequence),
  ),
  rmflash: pairCommand(
    { switches: "cp", values: "dev", question: "Remove the FlashCopy pairs?" },
    ["CMUC00140I", "removed"],
    (call, volumes) =>
      (call.has("cp") ? flash.startBackgroundCopy : flash.removeFlash)(call.ds, volumes),
  ),
  commitflash: settling("CMUC00170I", "committed", (_, journal) => flash.commit(journal)),
  revertflash: settling("CMUC00171I", "reverted", ({ ds }, journal) => flash.revert(ds, journal)),

  unfreezeflash: {
    values: "dev",
    operands: "required",
    run: (call) =>
      call.each(
        LSS,
        (lss) => ["CMUC00172I", `FlashCopy consistency group for LSS ${lss} successfully reset.`],
        (lss) => release(call.ds, lss.flashHold),
      ),
  },

  lsflash: {
    switches: "l",
    values: "dev",
    operands: "required",
    run: (call) =>
      call.table("Flash Copy", select(call), {
        ID: ({ source, target }) => `${call.volumeId(source)}:${call.volumeId(target)}`,
        SrcLSS: ({ source }) => call.lssId(source.lss),
        SequenceNum: ({ sequence }) => hex(sequence, 1),
        Timeout: ({ source }) => source.lss.holdSeconds,
        ActiveCopy: ({ backgroundCopy, uncopied }) => enabled(backgroundCopy && uncopied > 0),
        Recording: ({ record }) => enabled(record),
        Persistent: ({ persist }) => enabled(persist),
        Revertible: ({ previous }) => enabled(previous !== undefined),
        SourceWriteEnabled: () => "Enabled",
        TargetWriteEnabled: ({ inhibitTarget }) => enabled(!inhibitTarget),
        BackgroundCopy: ({ backgroundCopy }) => enabled(backgroundCopy),
        ...(call.has("l") && detail(call)),
      }),
  },
};
