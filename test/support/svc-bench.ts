import { onTestFinished, vi } from "vitest";
import { createWorld } from "@/simulator/world";

const volumes = [
  { prefix: "v", count: 12, gib: 16 },
  { names: ["small"], gib: 1 },
  { names: ["Far away"], gib: 16, ioGroup: 1, pool: "Slow", thin: true },
];

/** Two clusters. `north` and `south` are further keys for their entries. */
export const svcEstate = (north = {}, south = {}) => ({
  copySeconds: 2,
  systems: [
    { type: "svc", name: "North1", site: "North", volumes, ...north },
    { type: "storwize-v7000", name: "SOUTH1", site: "South", volumes, ...south },
  ],
});

/** An in-process world under fake timers, driven by raw SVC commands: for the simulator's own tests. */
export function svcBench(north = {}, south = {}) {
  vi.useFakeTimers({ now: Date.UTC(2026, 0, 5, 12) });
  const world = createWorld(svcEstate(north, south));
  onTestFinished(() => {
    world.stop();
    vi.useRealTimers();
  });

  const [a, b] = world.verbs.status().systems.map(({ id, username, password }) => {
    const send = (line: string) => {
      const session = world.openSession(id, 1, username, password);
      return session.send(line).finally(() => session.close());
    };
    const run = async (...lines: string[]) => {
      let output = "";
      for (const line of lines) {
        const { text, stderr, exitCode } = await send(line);
        if (exitCode !== 0) throw new Error(`${line}\n${stderr}`);
        output += text;
      }
      return output;
    };
    /** The CMMVC number with which a command is refused, or "accepted". */
    const refusal = async (line: string) => {
      const { stderr, exitCode } = await send(line);
      return exitCode === 0 ? "accepted" : Number(/^CMMVC(\d{4})E /.exec(stderr)?.[1]);
    };
    const show = async (command: string, object = "") => {
      const lines = (await run(`${command} -delim ! ${object}`)).trimEnd().split("\n");
      return Object.fromEntries(lines.map((line) => line.split("!")));
    };
    const vols = (...keys) => keys.map((key) => `${id.replace(":CLUSTER:", ":VOL:")}:${key}`);
    return { id, send, run, refusal, show, vols };
  });
  const sim = world.verbs;
  return { world, sim, a, b, cut: () => sim.cutLink({ systems: [a.id, b.id] }) };
}
