import { expect, test } from "vitest";
import { SESSION_TYPES } from "@/server/domain/session-types/catalog";
import { interruptEverywhere, movesIn } from "./harness/crash";
import { explore } from "./harness/positions";

test.each(SESSION_TYPES)(
  "$code: every command survives a crash or a lost reply at each of its steps",
  { timeout: 600_000 },
  async ({ code, commands }) => {
    const moves = movesIn(await explore(code));
    // These two are offered only under options that the long campaign sets.
    const needOptions = ["Release I/O", "Initiate Background Copy"];
    expect(moves.map(({ command }) => command).sort()).toEqual(
      commands.filter((command) => !needOptions.includes(command)).sort(),
    );
    for (const { position, command } of moves) {
      expect(await interruptEverywhere(position, command)).toBeGreaterThan(0);
    }
  },
);
