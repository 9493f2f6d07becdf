import { expect } from "vitest";
import { copySetsFor } from "./estate";
import type { TestServer } from "./server";
import type { TestSimulator } from "./simulator";

/** A session on a real server, driven through its API, with two LSSs in each role. */
export async function createSession(
  { admin }: TestServer,
  { control }: TestSimulator,
  type: string,
  { name = type, slot = 0, family = undefined } = {},
) {
  const copySets = copySetsFor(type, { slot, family });
  await admin.sessions.create.mutate({ name, type });
  await admin.copySets.add.mutate({ session: name, copySets });
  const volumes = (role: string) => copySets.map((set) => set[role]);
  const view = () => admin.sessions.get.query({ name });
  const standing = async () => {
    const { state, status, recoverable } = await view();
    return `${state}, ${status}, ${recoverable.verdict}`;
  };
  return {
    name,
    view,
    standing,
    reach: (wanted: string) =>
      expect.poll(standing, { message: name, interval: 250 }).toContain(wanted),
    write: (role: string) => control.write({ volumes: volumes(role) }),
    verify: (role: string) => control.verify({ volumes: volumes(role) }),
    async run(...actions: string[]) {
      for (const action of actions) await admin.sessions.run.mutate({ name, action });
    },
  };
}
