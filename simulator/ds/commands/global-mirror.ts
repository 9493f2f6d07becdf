import * as gm from "@/simulator/ds/global-mirror";
import { globalCopyOf } from "@/simulator/ds/groups";
import { clockOf } from "@/simulator/ds/inventory";
import type { GroupFailure, Lss, Master, Tuning } from "@/simulator/ds/model";
import { refuse } from "@/simulator/ds/refusal";
import type { Call, Command } from "@/simulator/ds/shell/call";
import { LSS, parseRange, splitPair } from "@/simulator/ds/shell/ids";
import { shortDate, type Columns } from "@/simulator/ds/shell/output";
import { hex } from "@/simulator/hex";
import { sessionNumber } from "./sessions";

const TUNING_FLAGS = "cginterval coordinate drain";

/** A value that is left out goes back to its default, on a resume too. */
const tuningOf = (call: Call): Tuning => ({
  intervalSeconds: call.integer("cginterval", 0, 0),
  coordinateMs: call.integer("coordinate", 0, 0) || 50,
  drainSeconds: call.integer("drain", 0, 0) || 30,
});

const subordinatesOf = (call: Call): Master["subordinates"] =>
  call.operands.map(splitPair).map(([from, to]) => {
    const { image } = parseRange(LSS, to);
    if (!image) refuse("syntax", "A subordinate LSS must be qualified with its storage image.");
    return { from: call.lss(from), to: call.lss(to, call.image(image)) };
  });

const masterCommand = (
  flags: Pick<Command, "switches" | "values" | "question">,
  [id, outcome]: [string, string],
  act: (call: Call, lss: Lss, session: number) => void,
): Command => ({
  ...flags,
  values: `dev lss session ${flags.values ?? ""}`,
  operands: "optional",
  run(call) {
    const [lss, session] = [
      call.lss(call.required("lss")),
      sessionNumber(call.required("session")),
    ];
    call.once(
      hex(session, 2),
      (number) => [id, `Global Mirror for session ${number} successfully ${outcome}.`],
      () => act(call, lss, session),
    );
  },
});

const masterOf = (call: Call, lss: Lss, session: number) =>
  gm.requireMaster(call.ds, lss, session, subordinatesOf(call));

const fullId = ({ array, number }: Lss) => `${array.image}/${hex(number, 2)}`;

const timeOfGroup = ({ lss, lastGroup }: Master) =>
  lastGroup && shortDate(clockOf(lss.array, lastGroup.fixedAt));

const successRate = ({ successes, failures }: Master) =>
  Math.floor((100 * successes) / Math.max(successes + failures, 1));

const TUNING: Columns<Master> = {
  "CG Interval Time (seconds)": ({ tuning }) => tuning.intervalSeconds,
  "Coord. Time (milliseconds)": ({ tuning }) => tuning.coordinateMs,
  "Max CG Drain Time (seconds)": ({ tuning }) => tuning.drainSeconds,
};

const properties = ({ ds, array }: Call): Columns<Master> => ({
  "Master Count": () => gm.mastersOn(ds, array).length,
  "Master Session ID": ({ session }) => `0x${hex(session, 2)}`,
  "Copy State": ({ state }) => state,
  "Fatal Reason": () => "Not Fatal",
  ...TUNING,
  "Current Time": () => shortDate(clockOf(array)),
  "CG Time": timeOfGroup,
  "Successful CG Percentage": successRate,
  "FlashCopy Sequence Number": ({ lastGroup }) => lastGroup && `0x${hex(lastGroup.sequence, 8)}`,
  "Master ID": ({ lss }) => lss.array.image,
  "Subordinate Count": ({ subordinates }) => subordinates.length,
  "Master/Subordinate Assoc": ({ subordinates }) =>
    subordinates.map(({ from, to }) => `${fullId(from)}:${fullId(to)}`).join(" ") || undefined,
});

const failure = (which: string, of: (m: Master) => GroupFailure | undefined): Columns<Master> => ({
  [`${which} Failure Control Unit`]: (master) => of(master)?.lss.array.image,
  [`${which} Failure LSS`]: (master) => {
    const lss = of(master)?.lss;
    return lss && `0x${hex(lss.number, 2)}`;
  },
  [`${which} Failure Status`]: (master) => (of(master) ? "Error" : "No Error"),
  [`${which} Failure Reason`]: (master) => of(master)?.reason,
  [`${which} Failure Master State`]: (master) => of(master)?.phase,
});

const METRICS: Columns<Master> = {
  "Total Failed CG Count": ({ failures }) => failures,
  "Total Successful CG Count": ({ successes }) => successes,
  "Successful CG Percentage": successRate,
  "Failed CG after Last Success": ({ failuresSinceSuccess }) => failuresSinceSuccess,
  "Last Successful CG Form Time": timeOfGroup,
  ...TUNING,
  ...failure("First", ({ firstFailure }) => firstFailure),
  ...failure("Last", ({ lastFailure }) => lastFailure),
  ...failure("Previous", ({ previousFailure }) => previousFailure),
};

function showMaster(call: Call) {
  const lss = call.lss(call.onlyOperand());
  const session = call.has("session")
    ? sessionNumber(call.required("session"))
    : (lss.session?.number ?? 0);
  const master = gm
    .mastersOn(call.ds, lss.array)
    .find((candidate) => candidate.lss === lss && candidate.session === session);
  const columns = Object.entries(call.has("metrics") ? METRICS : properties(call));
  const lost = call.has("metrics") ? undefined : gm.lostMasterOf(call.ds, lss.array, session);
  call.fields({
    ID: fullId(lss),
    ...Object.fromEntries(columns.map(([name, read]) => [name, master && read(master)])),
    ...(lost && {
      "Master Session ID": `0x${hex(session, 2)}`,
      "Copy State": "Unowned",
      "Master ID": lost.lss.array.image,
    }),
  });
}

function showOutOfSync(call: Call) {
  const [lss, session] = [call.lss(call.required("lss")), sessionNumber(call.onlyOperand())];
  if (lss.session?.number !== session) refuse("session", "The LSS has no such session.");
  const isWholeImage = call.choice("scope", ["si", "lss"]) === "si";
  const tracks = (isWholeImage ? [...lss.array.lsss.values()] : [lss])
    .flatMap((member) => (member.session?.number === session ? [...member.session.members] : []))
    .reduce((sum, [volume]) => sum + Math.ceil(globalCopyOf(volume)?.outOfSync ?? 0), 0);
  call.fields({
    Scope: isWholeImage ? lss.array.image : fullId(lss),
    Session: hex(session, 2),
    OutOfSyncTracks: tracks,
  });
}

export const GLOBAL_MIRROR_COMMANDS: Record<string, Command> = {
  mkgmir: masterCommand({ values: TUNING_FLAGS }, ["CMUC00162I", "started"], (call, ...at) =>
    gm.startMaster(call.ds, ...at, tuningOf(call), subordinatesOf(call)),
  ),
  pausegmir: masterCommand({ switches: "withsecondary" }, ["CMUC00163I", "paused"], (call, ...at) =>
    gm.pauseMaster(call.ds, masterOf(call, ...at), call.has("withsecondary")),
  ),
  resumegmir: masterCommand({ values: TUNING_FLAGS }, ["CMUC00164I", "resumed"], (call, ...at) =>
    gm.resumeMaster(call.ds, masterOf(call, ...at), tuningOf(call)),
  ),
  rmgmir: masterCommand(
    { switches: "force", question: "Stop Global Mirror for the session?" },
    ["CMUC00165I", "stopped"],
    (call, lss, session) => {
      if (gm.lostMasterOf(call.ds, lss.array, session)) lss.array.subordinateTo.delete(session);
      else gm.endMaster(call.ds, masterOf(call, lss, session), call.has("force"));
    },
  ),
  showgmir: { switches: "metrics", values: "dev session", operands: "required", run: showMaster },
  showgmiroos: { values: "dev scope lss", operands: "required", run: showOutOfSync },
};
