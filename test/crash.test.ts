import { expect, test } from "vitest";
import { interruptEverywhere, movesIn } from "./harness/crash";
import { explore } from "./harness/positions";
import { SUBJECTS } from "./harness/subjects";

/** `npm run campaign -- --crash` tries every point. Odd, so as to meet both ends of steps. */
const STRIDE = process.env.LOCKSTEP_THOROUGH ? 3 : 11;

/** Types share most commands. */
const tried = new Set();

test.each(SUBJECTS)(
  "$name: every command survives a crash or a lost reply along its steps",
  { timeout: 600_000 },
  async (subject) => {
    const moves = movesIn(await explore(subject));
    // These are offered only under other options, or once the array has lost something.
    const needOptions = [
      "Release I/O",
      "Initiate Background Copy",
      subject.host ? [] : "HyperSwap",
      subject.name === "snap" ? "Terminate" : [],
    ].flat();
    expect(moves.map(({ command }) => command).sort()).toEqual(
      subject.type.commands.filter((command) => !needOptions.includes(command)).sort(),
    );
    for (const { position, command } of moves) {
      const key = [subject.family, position.plans[command]].join();
      if (tried.has(key)) continue;
      tried.add(key);
      expect(await interruptEverywhere(position, command, STRIDE)).toBeGreaterThan(0);
    }
  },
);
