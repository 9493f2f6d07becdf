import { expect, onTestFinished, test } from "vitest";
import { giveWayTo, inSlices } from "./in-slices";

/** Says how often the engine had been asked by the time that the work ran. */
function askedBeforeWork(pressedFor) {
  let asked = 0;
  onTestFinished(
    giveWayTo({
      get isPressed() {
        return ++asked <= pressedFor;
      },
    }),
  );
  return inSlices(
    (function* () {
      yield;
      return asked;
    })(),
  );
}

test("long work waits while the engine is pressed", async () => {
  expect(await askedBeforeWork(3)).toBeGreaterThan(3);
});

test("it still ends if the pressure never does", async () => {
  expect(await askedBeforeWork(Infinity)).toBeGreaterThan(1);
});
