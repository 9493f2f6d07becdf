import { sessionMessages } from "@/server/domain/messages/sessions";
import { DEFAULT_OPTIONS, OPTIONS, paceOf } from "./options";
import type { OptionDefinition, OptionName, SessionOptions } from "./options";

function parseValue(flag: string, option: OptionDefinition, given: string | number) {
  const text = String(given).trim().toLowerCase();
  if ("choices" in option) {
    if (option.choices.includes(text)) return text;
    throw sessionMessages.optionNotAChoice(flag, text, option.choices).at(flag);
  }
  if (/^\d+$/.test(text) && Number(text) >= option.min && Number(text) <= option.max) {
    return Number(text);
  }
  throw sessionMessages.optionOutOfRange(flag, text, option).at(flag);
}

/** Options that cannot go together. Each gives the reason if they do. */
const CLASHES: Partial<Record<OptionName, (options: SessionOptions) => string | false>> = {
  dspmir: ({ dspmir, dstgtpprc }) =>
    dspmir !== "no" && dstgtpprc !== "true" && "it needs dstgtpprc to be true",
  schedule: (options) =>
    (paceOf(options).intervalSeconds ?? 0) >= options.rpo &&
    `its interval, ${options.schedule}, must be shorter than the rpo of ${options.rpo} s`,
  manageH1H2withOpenHyperSwap: (options) =>
    options.manageH1H2withOpenHyperSwap === "yes" &&
    (options.manageH1H2withHyperSwap === "yes" || options.enableHardenedFreeze === "yes") &&
    "a session's hosts are either z/OS or open systems",
};

/** Options that mean something only while another is yes, on a type that has that other. */
export const SWITCHES: Partial<Record<OptionName, OptionName>> = {
  disableHS: "manageH1H2withHyperSwap",
  onConfigErrorHS: "manageH1H2withHyperSwap",
  onPlannedErrorHS: "manageH1H2withHyperSwap",
  onUnplannedErrorHS: "manageH1H2withHyperSwap",
  disableOHS: "manageH1H2withOpenHyperSwap",
};

/** Applies changes to a session's options. A bare Global Mirror option sets every role pair's. */
export function changeOptions(
  type: { name: string; deviceTypes: readonly string[]; options: readonly OptionName[] },
  present: Partial<SessionOptions>,
  changes: Record<string, string | number>,
): Partial<SessionOptions> {
  const changed: Record<string, string | number> = { ...present };
  const given: OptionName[] = [];
  for (const [flag, value] of Object.entries(changes)) {
    const is = (name: string) => name.toLowerCase() === flag.toLowerCase();
    const names = type.options.filter((name) => is(name) || is(name.split("_")[0] ?? ""));
    if (names.length === 0) {
      throw sessionMessages.optionNotOffered(
        flag,
        `${type.name} has no such option on ${type.deviceTypes.join(", ")}`,
      );
    }
    for (const name of names) changed[name] = parseValue(flag, OPTIONS[name], value);
    given.push(...names);
  }
  for (const name of given) {
    const needed = type.options.find((option) => option === SWITCHES[name]);
    if (!needed || present[needed] === "yes" || changed[needed] === "yes") continue;
    throw sessionMessages.optionNotOffered(name, `it needs ${needed} to be yes`).at(name);
  }
  for (const [flag, clash] of Object.entries(CLASHES)) {
    const why = clash({ ...DEFAULT_OPTIONS, ...changed });
    if (why) throw sessionMessages.optionNotOffered(flag, why).at(flag);
  }
  return changed;
}
