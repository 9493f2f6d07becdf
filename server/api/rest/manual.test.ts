import { readFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { SESSION_TYPES } from "@/server/domain/session-types/catalog";
import { manual } from "./manual";
import { parametersOf } from "./route";
import { ROUTES } from "./routes";
import { TYPE_CODES } from "./session-types";

const MARKER =
  "<!-- The rest is generated. To update it: npx vitest run server/api/rest/manual -u -->";

test("the manual's tables are current", async () => {
  const filepath = `${import.meta.dirname}/../../../docs/rest.md`;
  const [byHand] = readFileSync(filepath, "utf8").split(MARKER);
  const text = [byHand, MARKER, manual()].join("\n\n");
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted).toMatchFileSnapshot(filepath);
});

test("every session type has a name, and every parameter of a path a field", () => {
  expect(Object.values(TYPE_CODES).sort()).toEqual(SESSION_TYPES.map(({ code }) => code).sort());
  for (const { path, fields } of ROUTES) {
    expect(Object.keys(fields.shape), path).toEqual(expect.arrayContaining(parametersOf(path)));
  }
});
