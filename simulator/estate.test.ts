import { describe, expect, it } from "vitest";
import { DEMO_ESTATE } from "./demo-estate";
import { parseEstate } from "./estate";
import { initialState } from "./world";

const fb = (ids, rest = {}) => ({ ids, format: "FB", gib: 1, ...rest });
const system = (type, ...volumes) => ({ type, serial: "AAA11", site: "North", volumes });

describe("an estate", () => {
  it.each([
    [[{ type: "aix", name: "A", site: "North" }], "hosts[0].type"],
    [[{ type: "zos", name: "PLEX1" }], "hosts[0].site"],
    [[{ type: "zos", name: "P", site: "North", members: ["A", "a"] }], "A member is named twice"],
    [["p", "P"].map((name) => ({ type: "open", name, site: "North" })), "It lists P twice"],
  ])("refuses the hosts %j", (hosts, words) => {
    const estate = { systems: [system("ds6000", fb("1000"))], hosts };
    expect(() => initialState(parseEstate(estate), 0)).toThrow(words);
  });

  it("has the demo's systems", () => {
    expect(initialState(parseEstate(DEMO_ESTATE), 0).systems.map(({ id }) => id)).toEqual([
      "DS8000:BOX:2107.AAA11",
      "DS8000:BOX:2107.0BB21",
      "DS8000:BOX:2107.DDD41",
      "ESS:BOX:2105.CCC31",
      "SVC:CLUSTER:SVCNORTH",
      "STORWIZE-V7000:CLUSTER:V7KSOUTH",
      "XIV:BOX:7800001",
      "XIV:BOX:7800002",
    ]);
  });

  it.each([
    [[system("ds9000")], "systems[0].type"],
    [[system("ds8000", fb("10"))], "systems[0].volumes[0].ids: Expected a volume or a range"],
    [[system("ds8000", fb("1001-1000"))], "runs backwards"],
    [[system("ds8000", fb("FF00"))], "last LSS of a DS8000 is FE"],
    [[system("ds6000", fb("2000"))], "last LSS of a DS6000 is 1F"],
    [[system("ds8000", fb("1000-1010"), fb("1010"))], "overlaps"],
    [[system("ds8000", fb("1000"), fb("1F00", { format: "CKD" }))], "all FB or all CKD"],
    [[system("ess", fb("0100"))], "An ESS has CKD volumes in"],
    [[system("ess", fb("1000", { spaceEfficient: true }))], "Only a DS8000"],
    [[system("ds8000", fb("1000", { size: 3 }))], '"size"'],
    [[system("ds8000"), system("ds8000")], "lists DS8000:BOX:2107.AAA11 twice"],
  ])("is refused with the cause (%#)", (systems, cause) => {
    expect(() => initialState(parseEstate({ systems }), 0)).toThrow(cause);
  });
});
