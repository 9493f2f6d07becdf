import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { commandsIn } from "./catalog";
import { LISTING_FLAGS } from "./command";
import { CATALOG } from "./commands";
import { ownOperationsCommands } from "./commands/operations";
import { reference } from "./reference";

const commands = commandsIn(CATALOG);

test("the manual's reference is current", async () => {
  const filepath = `${import.meta.dirname}/../../docs/csmcli-reference.md`;
  const text = await format(reference(CATALOG), { ...(await resolveConfig(filepath)), filepath });
  await expect(text).toMatchFileSnapshot(filepath);
});

test("each of TPC-R's 74 commands is defined, once", () => {
  const names = commands.map(([name]) => name);
  const builtIn = ["exit", "help", "quit", "setoutput"];
  const own = [...builtIn, ...Object.keys(CATALOG.groups["Certificates and TLS"])];
  own.push(...Object.keys(CATALOG.groups.Alerts).filter((name) => !name.endsWith("snmp")));
  own.push(...Object.keys(CATALOG.groups["Sign-in, approvals and audit"]));
  own.push(...Object.keys(ownOperationsCommands));
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
  expect(names.filter((name) => !own.includes(name))).toHaveLength(74);
});

test("no flag hides another, whatever its case", () => {
  for (const [name, { flags = {}, isListing }] of commands) {
    const common = ["quiet", "help", "h", ...Object.keys(isListing ? LISTING_FLAGS : {})];
    const all = [...common, ...Object.keys(flags)].map((flag) => flag.toLowerCase());
    expect(new Set(all).size, name).toBe(all.length);
  }
});
