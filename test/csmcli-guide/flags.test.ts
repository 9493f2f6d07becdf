import { expect, test } from "vitest";
import { findCommand } from "@/cli/csmcli/catalog";
import { CATALOG } from "@/cli/csmcli/commands";
import { allFlagsOf } from "@/cli/csmcli/help";
import { GUIDE_SYNTAX } from "./syntax";

test("the guide has 74 commands", () => {
  expect(Object.keys(GUIDE_SYNTAX)).toHaveLength(74);
});

test.each(Object.entries(GUIDE_SYNTAX))("%s takes what the guide gives it", (name, syntax) => {
  const { command } = findCommand(CATALOG, name);
  const flags = allFlagsOf(command);
  const taken = Object.entries(flags).map(([flag, { value }]) => `-${flag}${value ? "=" : ""}`);
  if (command.operand) taken.push("arg", ...(command.operand.many ? ["args"] : []));
  expect(syntax.split(" ").filter((word) => word && !taken.includes(word))).toEqual([]);
});
