import type { PairOptions } from "@/simulator/ds/model";
import { establish, failBack, failOver, pausePair, removePair, resume } from "@/simulator/ds/pairs";
import type { CopyRequest, EstablishRequest, VolumePair, Where } from "@/simulator/ds/pairs";
import type { Call, Command } from "@/simulator/ds/shell/call";
import { VOLUME } from "@/simulator/ds/shell/ids";
import { lspprc } from "./lspprc";

const pairOptions = (call: Call): PairOptions => ({
  type: call.choice("type", ["mmir", "gcp"]),
  cascade: call.has("cascade"),
  targetRead: call.has("tgtread"),
  critical: call.has("critmode"),
  suspendWhenSynced: call.has("suspend"),
});

const copyRequest = (call: Call): CopyRequest => ({
  options: pairOptions(call),
  allowOnline: call.has("tgtonline"),
  resetReserve: call.has("resetreserve"),
});

const establishRequest = (call: Call): EstablishRequest => ({
  ...copyRequest(call),
  noCopy: call.choice("mode", ["full", "nocp"], "full") === "nocp",
  allowSpaceEfficient: call.has("tgtse"),
  autoResync: !call.has("disableautoresync"),
  incremental: call.has("incrementalresync")
    ? call.choice("incrementalresync", ["enable", "enablenoinit", "disable", "recover", "override"])
    : undefined,
});

const where = (call: Call): Where => ({
  at: call.choice("at", ["src", "tgt"], "src"),
  unconditional: call.has("unconditional"),
});

function pairCommand<Request>(
  flags: Pick<Command, "switches" | "values" | "question">,
  [id, outcome]: [string, string],
  read: (call: Call) => Request,
  act: (ds: Call["ds"], volumes: VolumePair, request: Request) => void,
): Command {
  return {
    ...flags,
    values: `dev remotedev ${flags.values ?? ""}`,
    operands: "required",
    run(call) {
      const request = read(call);
      call.eachPair(
        VOLUME,
        call.devices(where(call).at),
        (pair) => [id, `Remote Mirror and Copy volume pair ${pair} successfully ${outcome}.`],
        (volumes) => act(call.ds, volumes, request),
      );
    },
  };
}

const COPYING = "cascade tgtonline tgtread resetreserve tgtse";

export const PAIR_COMMANDS: Record<string, Command> = {
  lspprc,
  mkpprc: pairCommand(
    { switches: `${COPYING} critmode disableautoresync`, values: "type mode incrementalresync" },
    ["CMUC00153I", "created"],
    establishRequest,
    establish,
  ),
  resumepprc: pairCommand(
    { switches: `${COPYING} critmode suspend`, values: "type" },
    ["CMUC00158I", "resumed"],
    copyRequest,
    resume,
  ),
  failoverpprc: pairCommand(
    { switches: "cascade tgtonline", values: "type" },
    ["CMUC00196I", "reversed"],
    pairOptions,
    failOver,
  ),
  failbackpprc: pairCommand(
    { switches: `${COPYING} suspend`, values: "type" },
    ["CMUC00197I", "failed back"],
    copyRequest,
    failBack,
  ),
  pausepprc: pairCommand(
    { switches: "unconditional", values: "at" },
    ["CMUC00157I", "paused"],
    where,
    pausePair,
  ),
  rmpprc: pairCommand(
    { switches: "unconditional", values: "at", question: "Remove the volume pairs?" },
    ["CMUC00155I", "withdrawn"],
    where,
    removePair,
  ),
};
