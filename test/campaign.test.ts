import { expect, test } from "vitest";
import { campaignRun } from "./harness/campaign";
import { SABOTAGE } from "./harness/sabotage";
import { SUBJECTS } from "./harness/subjects";

const ROUNDS = process.env.LOCKSTEP_THOROUGH ? 4 : 1;

test.each(SUBJECTS.map(({ name }, index) => ({ name, index })))(
  "$name: a short campaign finds no broken promise",
  async ({ index }) => {
    for (let round = 0; round < ROUNDS; round++) {
      await expect(campaignRun(round * SUBJECTS.length + index)).resolves.toBeTypeOf("number");
    }
  },
);

test.each(SABOTAGE)(
  "the campaign fails when $name",
  async ({ code, tap, symptom, firstSeed = 0 }) => {
    const expected = new RegExp(`^Seed \\d+ failed: .*${symptom}`);
    // Sabotage can show in other ways too, and which seed shows which depends on the engine's timing.
    let story = "";
    for (let seed = firstSeed; seed < 60 && !expected.test(story); seed++) {
      await campaignRun(seed, { only: code, sabotage: tap }).catch(
        ({ message }) => (story = message),
      );
    }
    expect(story).toMatch(expected);
  },
);
