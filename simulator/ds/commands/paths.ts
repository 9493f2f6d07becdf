import { hasConsistencyGroup } from "@/simulator/ds/holds";
import type { DsArray, Lss, Path } from "@/simulator/ds/model";
import { availablePorts, establishPath, freeze, removePath, thaw } from "@/simulator/ds/paths";
import { isUsable } from "@/simulator/ds/records";
import { refuse } from "@/simulator/ds/refusal";
import type { Call, Command } from "@/simulator/ds/shell/call";
import { LSS, parsePort, splitPair } from "@/simulator/ds/shell/ids";
import { enabled } from "@/simulator/ds/shell/output";
import { ssidOf } from "./inventory";

/** The two images, once -remotewwnn is seen to be the remote one's. */
function devicesByWwnn(call: Call): [DsArray, DsArray] {
  const [source, target] = call.devices();
  if (call.required("remotewwnn").toUpperCase() !== target.wwnn) {
    refuse("path", `The WWNN is not that of ${target.image}.`);
  }
  return [source, target];
}

export const PATH_COMMANDS: Record<string, Command> = {
  lsavailpprcport: {
    switches: "l",
    values: "dev remotedev remotewwnn",
    operands: "required",
    run(call) {
      const [source, target] = devicesByWwnn(call);
      const [from, to] = splitPair(call.onlyOperand());
      const ports = availablePorts(call.ds, call.lss(from, source), call.lss(to, target));
      call.table("Remote Mirror and Copy port", ports, {
        "Local Port": ([local]) => call.qualify(source, local),
        "Attached Port": ([, attached]) => call.qualify(target, attached),
        Type: () => "FCP",
      });
    },
  },

  lspprcpath: {
    switches: "l",
    values: "dev",
    operands: "required",
    run(call) {
      const rows = call
        .listed(LSS)
        .flatMap((lss) => [...lss.paths.values()])
        .filter(({ state }) => state !== "absent")
        .flatMap((path): { path: Path; ports?: [string, string] }[] =>
          path.ports.length > 0 ? path.ports.map((ports) => ({ path, ports })) : [{ path }],
        );
      const showsOption = call.has("l") && call.array.type === "ds8000";
      call.table("Remote Mirror and Copy path", rows, {
        Src: ({ path }) => call.lssId(path.source),
        Tgt: ({ path }) => call.lssId(path.target),
        State: ({ path }) => (isUsable(call.ds, path) ? "Success" : "Failed"),
        SS: ({ path }) => ssidOf(path.target),
        Port: ({ path, ports }) => ports && call.qualify(path.source.array, ports[0]),
        "Attached Port": ({ path, ports }) => ports && call.qualify(path.target.array, ports[1]),
        "Tgt WWNN": ({ path }) => path.target.array.wwnn,
        ...(showsOption && { "PPRC CG": ({ path }) => enabled(hasConsistencyGroup(path)) }),
      });
    },
  },

  mkpprcpath: {
    switches: "consistgrp",
    values: "dev remotedev remotewwnn srclss tgtlss",
    operands: "required",
    run(call) {
      const [source, target] = devicesByWwnn(call);
      const lsss: [Lss, Lss] = [
        call.lss(call.required("srclss"), source),
        call.lss(call.required("tgtlss"), target),
      ];
      const ports = call.operands
        .map(splitPair)
        .map(([from, to]): [string, string] => [parsePort(source, from), parsePort(target, to)]);
      call.once(
        lsss.map((lss) => call.lssId(lss)).join(":"),
        (path) => ["CMUC00149I", `Remote Mirror and Copy path ${path} successfully established.`],
        () => establishPath(call.ds, lsss, ports, call.has("consistgrp")),
      );
    },
  },

  rmpprcpath: {
    switches: "force",
    values: "dev remotedev remotewwnn",
    operands: "required",
    question: "Remove the Remote Mirror and Copy paths?",
    run: (call) =>
      call.eachPair(
        LSS,
        devicesByWwnn(call),
        (path) => ["CMUC00150I", `Remote Mirror and Copy path ${path} successfully removed.`],
        (lsss) => removePath(call.ds, lsss, call.has("force")),
      ),
  },

  freezepprc: {
    values: "dev remotedev",
    operands: "required",
    run: (call) =>
      call.eachPair(
        LSS,
        call.devices(),
        (pair) => [
          "CMUC00161W",
          `Remote Mirror and Copy consistency group ${pair} successfully created.`,
        ],
        (lsss) => freeze(call.ds, lsss),
      ),
  },

  unfreezepprc: {
    values: "dev remotedev",
    operands: "required",
    run: (call) =>
      call.eachPair(
        LSS,
        call.devices(),
        (pair) => ["CMUC00198I", `Remote Mirror and Copy pair ${pair} successfully thawed.`],
        (lsss) => thaw(call.ds, lsss),
      ),
  },
};
