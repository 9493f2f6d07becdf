import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { definitionsIn } from "./message-definitions";
import { catalogue, explained } from "./messages";

const ROOT = join(import.meta.dirname, "../../..");
const FOLDER = "server/domain/messages";

const byFile = [
  ...readdirSync(join(ROOT, FOLDER)).map((name) => `${FOLDER}/${name}`),
  "cli/lockstep/demo/lab/messages.ts",
]
  .filter((path) => !path.endsWith(".test.ts"))
  .map((path) => definitionsIn(readFileSync(join(ROOT, path), "utf8")));

test("the manual's catalogue is current", async () => {
  await expect(catalogue(byFile.flat())).toMatchFileSnapshot(join(ROOT, "docs/messages.md"));
});

test("every message has a cause in words, from its text or from a @cause tag", () => {
  const wordless = byFile
    .flat()
    .map(explained)
    .filter(({ cause }) => !/[a-z]/.test(cause.replace(/<.*?>/g, "")));
  expect(wordless).toEqual([]);
});

test("no two files claim one of Lockstep's own IDs", () => {
  const ids = byFile.flatMap((definitions) => [...new Set(definitions.map(({ id }) => id))]);
  expect(ids.filter((id, at) => id.startsWith("IWNL") && ids.indexOf(id) !== at)).toEqual([]);
});

test("a definition gives its cause and remedy", () => {
  const source = `
    const UNCHANGED = "Nothing was changed.";
    const jars = (amount: number) => count(amount, "jar");
    const done = (id: string, verb: string) => message(id, (by: string) => \`\${by} \${verb} it.\`);
    export const messages = {
      opened: done("IWNL0001I", "opened"),
      full: refusal("IWNL0002E", "conflict", (shelfName: string, most: number, isTop: boolean) =>
        \`\${shelfName} holds \${jars(most)}\${isTop ? " at the top" : ""}. \${UNCHANGED} Remove one.\`),
      /**
       * @cause The lid is
       * stuck.
       * @remedy Warm it.
       */
      stuck: message("IWNL0003W", (words: string) => words),
    };`;
  expect(definitionsIn(source).map(explained).map(Object.values)).toEqual([
    ["IWNL0001I", "<by> opened it.", "None is needed."],
    [
      "IWNL0002E",
      "<shelf name> holds <number> jars[ at the top]. Nothing was changed.",
      "Remove one.",
    ],
    ["IWNL0003W", "The lid is stuck.", "Warm it."],
  ]);
});
