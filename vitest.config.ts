import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const LONGEST = ["test/crash", "test/campaign", "test/disaster", "test/demo", "test/standby"];

/** Left to the end, one long file would keep a single core busy on its own. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isLong = ({ moduleId }: TestSpecification) =>
      LONGEST.some((name) => moduleId.includes(name));
    return (await super.sort(files)).toSorted(
      (one, other) => Number(isLong(other)) - Number(isLong(one)),
    );
  }
}

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["{server,simulator,cli,components,test}/**/*.test.ts"],
    globalSetup: "test/support/run-postgres.ts",
    // Generous, since tests wait on conditions: only a failing test ever meets these limits.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    // Loading every module again for each file is slow. So a test leaves no module state behind.
    isolate: false,
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
  },
});
