import { MODELS } from "@/simulator/ds/estate";
import { hasConsistencyGroup } from "@/simulator/ds/holds";
import { FABRICS, FB_TRACK_BYTES, TRACKS_PER_CYLINDER } from "@/simulator/ds/inventory";
import type { DsArray, Lss, Volume } from "@/simulator/ds/model";
import { refuse } from "@/simulator/ds/refusal";
import type { Call, Command } from "@/simulator/ds/shell/call";
import { LSS, VOLUME } from "@/simulator/ds/shell/ids";
import { enabled, type Columns } from "@/simulator/ds/shell/output";
import { hex } from "@/simulator/hex";

type Format = Lss["format"];

/** A pool for each format on each of the two nodes. An LSS's parity is its node. */
const poolOf = ({ format, number }: Lss) => (format === "FB" ? 0 : 2) + (number % 2);

export const ssidOf = ({ format, number }: Lss) =>
  `${format === "FB" ? "FF" : "20"}${hex(number, 2)}`;

function listVolumes(format: Format, columns: (call: Call) => Columns<Volume>): Command {
  return {
    switches: "l",
    values: "dev lss",
    operands: "optional",
    run(call) {
      const only = call.has("lss") ? call.lss(call.required("lss")) : undefined;
      const volumes = call
        .listed(VOLUME)
        .filter(({ lss }) => lss.format === format && lss === (only ?? lss));
      call.table(`${format} Volume`, volumes, {
        Name: ({ namePrefix, number }) => `${namePrefix}_${hex(number, 4)}`,
        ID: (volume) => call.volumeId(volume),
        accstate: () => "Online",
        datastate: () => "Normal",
        configstate: () => "Normal",
        ...columns(call),
      });
    },
  };
}

const placement = (call: Call): Columns<Volume> => ({
  extpool: ({ lss }) => call.qualify(lss.array, `P${poolOf(lss)}`),
  ...(call.has("l") && { sam: ({ allocation }) => allocation }),
});

const lssColumns = (call: Call): Columns<Lss> => ({
  ID: (lss) => call.lssId(lss),
  Group: ({ number }) => number % 2,
  addrgrp: ({ number }) => hex(number >> 4, 1),
  stgtype: ({ format }) => format.toLowerCase(),
  confgvols: ({ volumeCount }) => volumeCount,
});

/** One word for a whole LSS: Enabled only if no Metro Mirror pair from it is without the option. */
function showsConsistencyGroup(lss: Lss) {
  const paths = [...lss.paths.values()].filter(({ state }) => state !== "absent");
  const mirrors = paths.filter(({ pairs }) => [...pairs].some((p) => p.options.type === "mmir"));
  if (mirrors.length > 0) return mirrors.every(hasConsistencyGroup);
  return lss.consistencyGroup || paths.some(hasConsistencyGroup);
}

function requireFormat(lss: Lss, format: Format) {
  if (lss.format !== format) {
    refuse("missing", `${hex(lss.number, 2)} is ${format === "FB" ? "an LCU" : "an FB LSS"}.`);
  }
  return lss;
}

const showLss = (format: Format): Command => ({
  values: "dev",
  operands: "required",
  run(call) {
    const lss = requireFormat(call.lss(call.onlyOperand()), format);
    const listed = Object.entries(lssColumns(call)).map(
      ([name, read]) => [name, read(lss)] as const,
    );
    call.fields({
      ...Object.fromEntries(listed),
      subsys: `0x${ssidOf(lss)}`,
      pprcconsistgrp: enabled(showsConsistencyGroup(lss)),
      xtndlbztimout: `${lss.holdSeconds} secs`,
    });
  },
});

const changeLss = (format: Format): Command => ({
  values: "dev pprcconsistgrp extlongbusy",
  operands: "required",
  run(call) {
    const option = call.has("pprcconsistgrp")
      ? call.choice("pprcconsistgrp", ["enable", "disable"])
      : undefined;
    const seconds = call.has("extlongbusy") ? call.integer("extlongbusy", 1, 0) : undefined;
    call.each(
      LSS,
      (lss) => ["CMUC00029I", `LSS ${lss} successfully modified.`],
      (lss) => {
        requireFormat(lss, format);
        lss.holdSeconds = seconds ?? lss.holdSeconds;
        if (option) lss.consistencyGroup = option === "enable";
        if (option === "disable")
          for (const path of lss.paths.values()) path.consistencyGroup = false;
      },
    );
  },
});

const listing = (run: Command["run"], operands: Command["operands"] = "none"): Command => ({
  switches: "l",
  values: "dev",
  operands,
  run,
});

export const INVENTORY_COMMANDS: Record<string, Command> = {
  lssi: {
    switches: "l",
    operands: "none",
    run: (call) =>
      call.table<DsArray>("Storage Image", [call.array], {
        Name: ({ type, serial }) => `${MODELS[type].name}_${serial}`,
        ID: ({ image }) => image,
        "Storage Unit": ({ type, image }) => (type === "ds8000" ? `${image.slice(0, -1)}0` : image),
        Model: ({ type }) => MODELS[type].model,
        WWNN: ({ wwnn }) => wwnn,
        State: () => "Online",
        ESSNet: () => "Enabled",
        ...(call.has("l") && { "Volume Group": () => "V0", desc: () => undefined }),
      }),
  },

  lsfbvol: listVolumes("FB", (call) => ({
    deviceMTM: ({ lss }) => `${MODELS[lss.array.type].machine}-900`,
    datatype: () => "FB 512",
    ...placement(call),
    "cap (2^30B)": ({ tracks }) => ((tracks * FB_TRACK_BYTES) / 2 ** 30).toFixed(1),
    "cap (10^9B)": () => undefined,
    "cap (blocks)": ({ tracks }) => (tracks * FB_TRACK_BYTES) / 512,
  })),

  lsckdvol: listVolumes("CKD", (call) => ({
    deviceMTM: ({ tracks }) => (tracks / TRACKS_PER_CYLINDER > 65_520 ? "3390-A" : "3390-9"),
    voltype: () => "CKD Base",
    orgbvols: () => undefined,
    ...placement(call),
    "cap (cyl)": ({ tracks }) => tracks / TRACKS_PER_CYLINDER,
  })),

  lslss: listing((call) => call.table("LSS", call.listed(LSS), lssColumns(call)), "optional"),

  lslcu: listing((call) => {
    const lcus = call.listed(LSS).filter(({ format }) => format === "CKD");
    call.table("Logical Control Unit", lcus, {
      ...lssColumns(call),
      subsys: (lss) => `0x${ssidOf(lss)}`,
    });
  }, "optional"),

  showlss: showLss("FB"),
  showlcu: showLss("CKD"),
  chlss: changeLss("FB"),
  chlcu: changeLss("CKD"),

  lsioport: listing((call) => {
    const array = call.device();
    call.table("I/O Port", FABRICS.flat(), {
      ID: (port) => call.qualify(array, port),
      WWPN: (port) => `${array.wwnn.slice(0, 8)}${port.slice(1)}${array.wwnn.slice(-4)}`,
      State: () => "Online",
      Type: () => "Fibre Channel-SW",
      topo: () => "SCSI-FCP",
      portgrp: () => 0,
    });
  }),

  lsextpool: listing((call) => {
    const array = call.device();
    const lsssOf = (pool: number) => [...array.lsss.values()].filter((l) => poolOf(l) === pool);
    const pools = [0, 1, 2, 3].filter((pool) => lsssOf(pool).length > 0);
    call.table("Extent Pool", pools, {
      Name: (pool) => `pool_${pool}`,
      ID: (pool) => call.qualify(array, `P${pool}`),
      stgtype: (pool) => (pool < 2 ? "fb" : "ckd"),
      rankgrp: (pool) => pool % 2,
      numvols: (pool) => lsssOf(pool).reduce((sum, { volumeCount }) => sum + volumeCount, 0),
    });
  }),
};
