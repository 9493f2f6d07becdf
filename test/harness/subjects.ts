/** What the harnesses try: every definition, and each way of adding HyperSwap to one. */
import { DEFINITIONS, familyOfType } from "@/server/domain/session-types/catalog";
import { DEFAULT_OPTIONS } from "@/server/domain/session-types/options";
import { sitesOf } from "@/server/domain/status/summary";
import { hostPolicyOf } from "@/server/domain/swap/policy";
import { estateFor } from "@/test/support/estate";

const SWITCHES = { manageH1H2withHyperSwap: "hs", manageH1H2withOpenHyperSwap: "ohs" };

export const SUBJECTS = DEFINITIONS.flatMap((type) => {
  const family = familyOfType(type);
  const isShared = DEFINITIONS.find(({ code }) => code === type.code) !== type;
  const variants = Object.entries(SWITCHES).filter(([option]) => type.options.includes(option));
  return [
    { name: isShared ? `${type.code}-${family}` : type.code, options: {} },
    ...variants.map(([option, suffix]) => ({
      name: `${type.code}-${suffix}`,
      options: { [option]: "yes" },
    })),
  ].map(({ name, options }) => {
    const host = hostPolicyOf(type, { ...DEFAULT_OPTIONS, ...options })?.hostType;
    const estate = (settings: object) =>
      estateFor({ families: [family], sites: sitesOf(type).length, host, ...settings });
    return { name, type, family, options, host, estate };
  });
});

export type Subject = (typeof SUBJECTS)[number];

export function subjectNamed(name: string): Subject {
  const subject = SUBJECTS.find((one) => one.name === name);
  if (subject) return subject;
  throw new Error(
    `There is no ${name}. Choose from ${SUBJECTS.map((one) => one.name).join(", ")}.`,
  );
}
