import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const EVERY_TEST = "{server,simulator,cli,components,test}/**/*.test.ts";
const ON_BOTH_STORES = ["test/{access,events,sessions}.test.ts"];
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

const project = (name: string, include: string[], env = {}) => ({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    name,
    include,
    env,
    // Generous, since tests wait on conditions: only a failing test ever meets these limits.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    // Loading every module again for each file is slow. So a test leaves no module state behind.
    isolate: false,
    maxWorkers: 3,
  },
});

export default defineConfig({
  test: {
    projects: [
      project("all", [EVERY_TEST]),
      project("postgres", ON_BOTH_STORES, { LOCKSTEP_TEST_STORE: "postgres" }),
    ],
    globalSetup: "test/support/run-postgres.ts",
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
  },
});
