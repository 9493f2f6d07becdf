import { readFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { DEFINITIONS } from "./catalog";
import { isAction } from "./commands";
import { manual } from "./manual";

const page = (name) => `${import.meta.dirname}/../../../docs/${name}.md`;

const MARKER =
  "<!-- The rest is generated. To update it: npx vitest run server/domain/session-types/manual -u -->";

test("the manual's tables are current", async () => {
  const filepath = page("session-types");
  const [byHand] = readFileSync(filepath, "utf8").split(MARKER);
  const text = [byHand, MARKER, manual(DEFINITIONS)].join("\n\n");
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted).toMatchFileSnapshot(filepath);
});

test("the failover guide pairs each button with its action, and every one exists", () => {
  const commands = DEFINITIONS.flatMap(({ routes }) => routes)
    .flatMap(({ transitions }) => transitions)
    .map(({ command }) => command);
  const guide = readFileSync(page("failover"), "utf8");
  const steps = [...guide.matchAll(/\*\*([^*]+)\*\* *\| `cmdsess -action (\S+) NAME`/g)];
  expect(steps).toHaveLength(guide.split("`cmdsess -action").length - 1);
  for (const [, button, action] of steps) {
    expect(commands).toContain(button);
    expect(isAction(button, action), `${button} is not ${action}`).toBe(true);
  }
});
