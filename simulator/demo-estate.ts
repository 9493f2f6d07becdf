import type { EstateInput } from "./estate";
import { hex } from "./hex";

/** The first `count` volumes of each LSS from `first` to `last`. */
function lsss(first: number, last: number, count: number, rest: object) {
  return Array.from({ length: last - first + 1 }, (_, index) => {
    const lss = hex(first + index, 2);
    return { ids: `${lss}00-${lss}${hex(count - 1, 2)}`, ...rest };
  });
}

const FB = { format: "FB", gib: 16 };
const CKD = { format: "CKD", gib: 8 };

// The same layout at every site, so that any session type can be built from matching numbers.
const volumes = [
  ...lsss(0x10, 0x2f, 32, FB),
  ...lsss(0x30, 0x31, 16, { format: "FB", gib: 64 }),
  ...lsss(0x32, 0x33, 16, { ...FB, spaceEfficient: "ESE" }),
  ...lsss(0x40, 0x47, 32, CKD),
];

const numbered = (stem: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${stem}_${String(index + 1).padStart(2, "0")}`);

const clusterVolumes = [
  { ioGroup: 0, pool: "Flash", names: [...numbered("erp_data", 12), ...numbered("erp_log", 4)] },
  {
    ioGroup: 0,
    pool: "Nearline",
    names: [...numbered("erp_data_copy", 12), ...numbered("erp_log_copy", 4)],
  },
  {
    ioGroup: 1,
    pool: "Flash",
    names: [...numbered("crm_data", 6), ...numbered("crm_log", 2), ...numbered("vm_store", 8)],
  },
  {
    ioGroup: 1,
    pool: "Nearline",
    names: [
      ...numbered("crm_data_copy", 6),
      ...numbered("crm_log_copy", 2),
      ...numbered("vm_store_copy", 8),
    ],
  },
].map((group) => ({ ...group, gib: 16 }));

// An application that writes for a day changes about 270 GiB, so its snapshots outlast that.
const xivLayout = {
  pools: ["gold", "silver"].map((name) => ({ name, gib: 4096, snapshotGib: 2048 })),
  volumes: [
    { names: [...numbered("mail_db", 6), ...numbered("mail_log", 2)], pool: "gold", gib: 16 },
    { names: [...numbered("crm_data", 6), ...numbered("crm_log", 2)], pool: "gold", gib: 16 },
    { names: [...numbered("vmfs", 8), ...numbered("files", 4)], pool: "silver", gib: 16 },
    { names: numbered("wiki", 4), pool: "silver", gib: 16 },
  ],
};

export const DEMO_ESTATE: EstateInput = {
  holdSeconds: 60,
  copySeconds: 8,
  systems: [
    { type: "ds8000", serial: "AAA11", site: "North", volumes },
    { type: "ds8000", serial: "0BB21", site: "South", volumes },
    { type: "ds8000", serial: "DDD41", site: "Far", volumes },
    {
      type: "ess",
      serial: "CCC31",
      site: "North",
      volumes: [...lsss(0x00, 0x01, 16, CKD), ...lsss(0x14, 0x17, 16, FB)],
    },
    { type: "svc", name: "SVCNORTH", site: "North", volumes: clusterVolumes },
    { type: "storwize-v7000", name: "V7KSOUTH", site: "South", volumes: clusterVolumes },
    { type: "xiv", serial: "7800001", site: "North", ...xivLayout },
    { type: "xiv", serial: "7800002", site: "South", ...xivLayout },
  ],
  hosts: [
    { type: "zos", name: "PLEX1", site: "North" },
    { type: "open", name: "AIX1", site: "North" },
  ],
};
