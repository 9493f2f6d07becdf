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
