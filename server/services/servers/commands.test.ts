import { expect, test } from "vitest";
import { SYSTEM_ACTOR } from "@/server/services/context";
import { removeActive } from "./commands";

/** What rmactive says on a paired standby, whose next look at the lease finds `state`. */
async function saidWhen(state, answer) {
  const nothing = async () => undefined;
  const pair = {
    id: "standby",
    partner: { host: "north", port: 9559 },
    state: { holder: "north", hasLapsed: false },
    refresh: async () => Object.assign(pair.state, state),
    takeOver: nothing,
    link: { call: async () => answer },
    parts: { tenure: { confirm: nothing }, lease: { durationMs: 15_000, setPartner: nothing } },
  };
  const services = {
    pair,
    duty: { isActive: false },
    events: { record: nothing },
    changes: { publish: nothing },
  };
  return removeActive({ ...services, actor: SYSTEM_ACTOR }, {}).then(
    ({ messages }) => messages.at(-1).id,
    ({ id }) => id,
  );
}

test.each([
  ["still answers", {}, { term: { timeline: 1, epoch: 1 } }, "IWNL6531E"],
  ["is silent, with its lease in force", {}, undefined, "IWNL6537E"],
  ["has let its lease lapse", { hasLapsed: true }, undefined, "IWNL6503I"],
  ["has just lost its lease to this one", { holder: "standby" }, undefined, "IWNL6503I"],
])("rmactive of a server that %s", async (_, state, answer, id) => {
  expect(await saidWhen(state, answer)).toBe(id);
});
