/** The earliest release that each choice is for. TLS 1.3 came with V2R4, and TLS 1.2 with V2R1. */
export const RELEASES = ["V2R4", "V2R1"] as const;

/** What the set-up guide takes for whatever it is not told. */
export const ZOS_DEFAULTS = {
  port: 9930,
  jobName: "LOCKSTEP",
  ring: "LockstepRing",
  caLabel: "Lockstep host CA",
  serverLabel: "Lockstep agent",
  years: 2,
  release: RELEASES[0],
};

export const CLIENT_CA_LABEL = "Lockstep client CA";

export const exportDataSetOf = (setup: { exportDataSet?: string; userId: string }) =>
  setup.exportDataSet ?? `${setup.userId}.LOCKSTEP.CACERT`;
