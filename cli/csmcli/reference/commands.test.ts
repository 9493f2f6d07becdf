import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { commandsIn } from "@/cli/csmcli/catalog";
import { LISTING_FLAGS } from "@/cli/csmcli/command";
import { CATALOG } from "@/cli/csmcli/commands";
import { reference } from "./commands";

const commands = commandsIn(CATALOG);

test("the manual's reference is current", async () => {
  const filepath = `${import.meta.dirname}/../../../docs/csmcli-reference.md`;
  const text = await format(reference(CATALOG), { ...(await resolveConfig(filepath)), filepath });
  await expect(text).toMatchFileSnapshot(filepath);
});

test("no command hides another", () => {
  const names = commands.map(([name]) => name);
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});

test("no flag hides another, whatever its case", () => {
  for (const [name, { flags = {}, isListing }] of commands) {
    const common = ["quiet", "f", "help", "h", ...Object.keys(isListing ? LISTING_FLAGS : {})];
    const all = [...common, ...Object.keys(flags)].map((flag) => flag.toLowerCase());
    expect(new Set(all).size, name).toBe(all.length);
  }
});
