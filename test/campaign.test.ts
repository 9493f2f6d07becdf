import { expect, test } from "vitest";
import { SESSION_TYPES } from "@/server/domain/session-types/catalog";
import { campaignRun } from "./harness/campaign";
import { SABOTAGE } from "./harness/sabotage";

const ROUNDS = 4;

test.each(SESSION_TYPES.map(({ code }, index) => ({ code, index })))(
  "$code: a short campaign finds no broken promise",
  async ({ index }) => {
    for (let round = 0; round < ROUNDS; round++) {
      await expect(campaignRun(round * SESSION_TYPES.length + index)).resolves.toBeTypeOf("number");
    }
  },
);

test.each(SABOTAGE)("the campaign fails when $name", async ({ code, tap, symptom }) => {
  const campaign = async () => {
    for (let seed = 0; seed < 60; seed++) await campaignRun(seed, { code, sabotage: tap });
  };
  await expect(campaign()).rejects.toThrow(new RegExp(`^Seed \\d+ failed: .*${symptom}`));
});
