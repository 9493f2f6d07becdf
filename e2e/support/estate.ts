export const [NORTH, SOUTH, FAR] = ["NORTH", "SOUTH", "FAR01"].map(
  (serial) => `DS8000:BOX:2107.${serial}`,
);

export const SYSTEM_AT = { 1: NORTH, 2: SOUTH, 3: FAR };

/** Each test keeps to its own LSSs, since a freeze hits every pair between two of them. */
const volumes = Array.from({ length: 24 }, (_, index) => {
  const lss = (0x10 + index).toString(16).toUpperCase();
  return { ids: `${lss}00-${lss}0F`, format: "FB", gib: 16 };
});

export const ESTATE = {
  holdSeconds: 60,
  copySeconds: 2,
  systems: [
    { type: "ds8000", serial: "NORTH", site: "North", volumes },
    { type: "ds8000", serial: "SOUTH", site: "South", volumes },
    { type: "ds8000", serial: "FAR01", site: "Far", volumes },
    { type: "ds8000", serial: "SPARE", site: "Far", volumes: volumes.slice(0, 1) },
  ],
};

export const [SVC_NORTH, SVC_SOUTH] = ["SVC:CLUSTER:SVCNORTH", "STORWIZE-V7000:CLUSTER:V7KSOUTH"];
/** Its code has no mirroring. */
export const SVC_SPARE = "SVC:CLUSTER:SVCSPARE";
export const XIV_NORTH = "XIV:BOX:7800001";

const named = (names: string[], rest = {}) => [{ names, gib: 16, ...rest }];

export const SVC_XIV_ESTATE = {
  copySeconds: 2,
  systems: [
    {
      type: "svc",
      name: "SVCNORTH",
      site: "North",
      volumes: named(["wiki_data", "wiki_log", "erp"]),
    },
    {
      type: "storwize-v7000",
      name: "V7KSOUTH",
      site: "South",
      volumes: named(["dr_wiki_log", "dr_wiki_old", "dr_wiki_data"], { ioGroup: 1 }),
    },
    { type: "svc", name: "SVCSPARE", site: "Far", codeLevel: "8.7.1.0", volumes: named(["spare"]) },
    { type: "xiv", serial: "7800001", site: "North", volumes: named(["mail_1"], { pool: "gold" }) },
  ],
};

const ckd = volumes.slice(0, 2).map((lss) => ({ ...lss, format: "CKD" }));

export const HOSTS_ESTATE = {
  ...ESTATE,
  systems: ESTATE.systems.slice(0, 2).map((system) => ({ ...system, volumes: ckd })),
  hosts: [{ type: "zos", name: "PLEX1", site: "North" }],
};
