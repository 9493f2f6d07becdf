import { expect, test } from "vitest";
import { DEFINITIONS, sessionType } from "@/server/domain/session-types/catalog";
import { canPractise } from "./drill";
import { describeStep, numbered } from "./steps";
import { TEMPLATE_NAMES } from "./template-names";
import { fromTemplate } from "./templates";
import { checkedStages, reachOf } from "./validate";

const known = (type) => ({
  typeOf: (name) => (name === "db" ? type : undefined),
  webhookNamed: () => undefined,
});
const command = (command) => ({ do: "command", session: "db", command });
const stagesOf = (steps) => [{ name: "Only", steps }];
const draft = (template, type) =>
  fromTemplate(template, [{ name: "db", type, route: type.routes[0] }]);

test.each([
  [
    [{ do: "check", session: "gone" }],
    "Step 1 (gone: Check readiness) could never run. No session is named gone.",
  ],
  [[{ do: "webhook", webhook: "dns" }], "No webhook is named dns."],
  [[command("flash")], "has no such command. It has Start H1->H2,"],
  [
    [command("recover"), command("suspend")],
    "Step 2 (db: Suspend) could never run. The session will be Target Available at",
  ],
  [[command("recover"), command("enable_copy_to_site_1"), command("recover")], "Step 3"],
  [
    ["start_h1:h2", "suspend", "recover", "start_h2:h1"].map(command),
    "Step 4 (db: Start H2->H1) could never run. It needs Enable Copy first.",
  ],
  [[command("suspend"), { do: "wait-state", session: "db", state: "Prepared" }], "Step 2"],
  [[{ do: "prune", session: "db", keep: 3 }], "can never do this"],
])("saving refuses an impossible runbook: %#", (steps, text) => {
  expect(() => checkedStages(stagesOf(steps), known(sessionType("mmfofb")))).toThrow(text);
});

test("a command that needs a caught-up copy needs a wait before it", () => {
  const [start, flash] = ["start_h1:h2", "flash"].map(command);
  const check = (...steps) => checkedStages(stagesOf(steps), known(sessionType("pmm")));
  expect(() => check(start, flash)).toThrow("still be copying");
  const [{ steps }] = check(start, { do: "wait-state", session: "db", state: "Prepared" }, flash);
  expect(steps.map(describeStep)).toEqual(["Start H1->H2", "Wait for Prepared", "Flash"]);
});

test("every template gives a runbook that can be saved, or says that it does not fit", () => {
  const fitting = Object.fromEntries(TEMPLATE_NAMES.map((name) => [name, []]));
  for (const template of TEMPLATE_NAMES) {
    for (const type of DEFINITIONS) {
      try {
        checkedStages(draft(template, type), known(type));
        fitting[template].push(type);
      } catch (error) {
        expect(error.id, `${template} ${type.code}: ${error.message}`).toBe("IWNL7625E");
      }
    }
  }
  const having = (pattern) =>
    DEFINITIONS.filter(({ commands }) => commands.some((one) => pattern.test(one)));
  const codes = (types) => types.map(({ code }) => code);
  expect(codes(fitting.failover)).toEqual(
    codes(having(/^Recover/).filter((type) => type.commands.includes("Suspend"))),
  );
  expect(codes(fitting.practice)).toEqual(codes(DEFINITIONS.filter(canPractise)));
  expect(codes(fitting.snapshots)).toEqual(["snap"]);
  expect(codes(fitting.failback)).toEqual(
    expect.arrayContaining(["mmfofb", "gmfofb", "mgm", "gmfofbxiv"]),
  );
});

test("failback ends with the mirror running from home", () => {
  const steps = numbered(draft("failback", sessionType("mmfofb"))).map(
    ({ step }) => step.command ?? step.do,
  );
  expect(steps).toEqual([
    ...["Enable Copy to Site 1", "Start H2->H1", "wait-state", "pause", "wait-writes"],
    ...["Suspend", "Recover", "pause", "Enable Copy to Site 2", "Start H1->H2", "wait-state"],
  ]);
});

test.each([
  ["mmfofb", "Recover", true],
  ["mmfofb", "Enable Copy to Site 1", true],
  ["snap", "Restore", true],
  ["snap", "Create Snapshot", false],
  ["pmm", "Flash", false],
  ["fc", "Flash", false],
])("in %s, whether %s is barred from every schedule", (code, label, isBarred) => {
  const [reach] = reachOf(stagesOf([command(label)]), () => sessionType(code));
  expect(reach.alwaysTouchesProduction).toBe(isBarred);
});
