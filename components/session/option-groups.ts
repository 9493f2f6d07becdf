import { SWITCHES } from "@/server/domain/session-types/change-options";
import type { OptionName } from "@/server/domain/session-types/options";

const HOST_GROUPS: Partial<Record<OptionName, string>> = {
  manageH1H2withHyperSwap: "z/OS hosts",
  enableHardenedFreeze: "z/OS hosts",
  manageH1H2withOpenHyperSwap: "Open-systems hosts",
};

function groupOf(name: OptionName) {
  const [, from, journal] = /_(h\d)(j\d)$/.exec(name) ?? [];
  if (from && journal) return `Global Mirror ${`${from}-${journal}`.toUpperCase()}`;
  return HOST_GROUPS[SWITCHES[name] ?? name] ?? "";
}

/** Under their headings. Those that need none come first. */
export function inGroups<Option extends { name: OptionName }>(options: Option[]) {
  return [...new Set(["", ...options.map(({ name }) => groupOf(name))])]
    .map((title) => ({ title, options: options.filter(({ name }) => groupOf(name) === title) }))
    .filter((group) => group.options.length > 0);
}
