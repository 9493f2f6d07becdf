import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { FAMILIES } from "./families";
import { instanceOf, requireValid, trial } from "./trial";

const TRIALS = 25;

async function findingsOf(samples) {
  const findings = [];
  for (let seed = 0; seed < TRIALS; seed++) {
    const { finding } = await trial(samples, seed, { isTimed: false });
    if (finding) findings.push(`Seed ${seed}: ${finding}`);
  }
  return findings;
}

test.each(Object.keys(FAMILIES))("damaged input is taken or refused cleanly: %s", async (name) => {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-fuzz-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const samples = await FAMILIES[name](folder);
  await requireValid(samples.slice(-5));
  expect(await findingsOf(samples)).toEqual([]);
});

test("a parser that trusts its input is found out", async () => {
  const read = (bytes) => /^id=(\d+)$/.exec(bytes)[1];
  const sample = { name: "careless", valid: "id=7", read, isRefusal: instanceOf(SyntaxError) };
  expect(await findingsOf([sample])).toContainEqual(expect.stringContaining("TypeError"));
});
