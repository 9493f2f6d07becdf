/** Runs the story against one server, which a second joins for the commands of a standby. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { findCommand } from "@/cli/csmcli/catalog";
import { CATALOG } from "@/cli/csmcli/commands";
import { csmcliFor, idsIn } from "@/test/support/csmcli";
import { estateFor } from "@/test/support/estate";
import { PASSWORD, startTestServer } from "@/test/support/server";
import { startSimulator } from "@/test/support/simulator";
import { CSV, STORY } from "./story";
import { GUIDE_SYNTAX } from "./syntax";

const ROLES = ["monitor", "operator", "admin"];
const NEEDS = { monitor: "view", operator: "operate", admin: "administer" };

const tokens = {};
let simulator, facts, caFile;

beforeAll(async () => {
  const estate = { families: ["ds", "xiv"], sites: 2, slots: 2, host: "zos", copySeconds: 0.2 };
  simulator = await startSimulator(estateFor({ ...estate, holdSeconds: 120 }));
  const active = await startTestServer({ simulator, addSystems: false, store: "postgres" });
  const { systems, hosts } = simulator.status;
  const [north, south] = systems.filter(({ family }) => family === "ds");
  const xiv = systems.find(({ family }) => family === "xiv");
  facts = { active, north, south, xiv, host: hosts[0], password: PASSWORD };

  // With tokens, no command waits for a password to be hashed.
  for (const role of ROLES) {
    const { account } = role === "admin" ? active.admin : await active.addUser(role, role);
    tokens[role] = (await account.tokens.create.mutate({ name: "story" })).token;
  }
  const files = [readFileSync(facts.host.caFile, "base64")];
  await active.admin.certificates.trusted.import.mutate({ files });
  writeFileSync(join(active.data, "sets.csv"), CSV);
  caFile = active.caFile;
});

afterAll(async () => {
  await facts?.standby?.stop();
  await Promise.all([facts?.active.stop(), simulator?.stop()]);
});

const theHost = async () => (await facts.active.admin.hosts.list.query()).rows[0];
const pairingOf = (server) => expect.poll(() => server.admin.servers.status.query());

const CONDITIONS = {
  systemsAnswer: () =>
    expect
      .poll(async () => JSON.stringify(await facts.active.admin.storage.systems.list.query()))
      .toMatch(/("state":"connected".*){3}/),
  hostAnswers: () => expect.poll(theHost).toMatchObject({ state: "connected" }),
  hostIsAssociated: () => expect.poll(theHost).toMatchObject({ sessions: ["swap"] }),
  async standbyRuns() {
    facts.standby = await startTestServer({ databaseUrl: facts.active.databaseUrl });
    caFile = join(facts.active.data, "both.pem");
    const both = [facts.active, facts.standby].map((server) => readFileSync(server.caFile));
    writeFileSync(caFile, both.join("\n"));
  },
  serversAgree: () => pairingOf(facts.active).toMatchObject({ status: "Synchronized" }),
  async otherServerIsGone() {
    await pairingOf(facts.active).toMatchObject({ role: "standby", status: "Not Paired" });
    await facts.standby.halt();
  },
};

const filledIn = (text) =>
  text.replace(/\{([\w.]+)\}/g, (_, path) => path.split(".").reduce((at, key) => at[key], facts));

/** A * stands for any one cell. */
const rowPattern = (row) =>
  new RegExp(`^${filledIn(row).replace(/[|.]/g, "\\$&").replaceAll("*", "[^|]+")}`);

function propertiesIn(out, labels) {
  const lines = out.split("\n").filter((line) => line && !line.startsWith("IWN"));
  const valueAt = Math.max(...labels.split("|").map(({ length }) => length)) + 1;
  return Object.fromEntries(lines.map((one) => [one.slice(0, valueAt).trim(), one.slice(valueAt)]));
}

async function expectOutput(cli, line, options, wanted) {
  if (wanted.headers) {
    const [headers] = await cli.table(line, options);
    const [long, ...rows] = await cli.table(`${line} -l`, options);
    expect([headers, long]).toEqual([wanted.headers, wanted.long]);
    expect(rows).toContainEqual(expect.stringMatching(rowPattern(wanted.row)));
    return;
  }
  const out = await cli.ok(line, options);
  if (wanted.text) expect(out).toMatch(wanted.text);
  if (wanted.ids) expect(idsIn(out)).toEqual(wanted.ids);
  if (wanted.labels) {
    const shown = propertiesIn(out, wanted.labels);
    expect(Object.keys(shown).join("|")).toBe(wanted.labels);
    expect(shown).toMatchObject(wanted.values);
  }
}

const nameIn = (line) => line.split(" ")[0];

test("the story has every command of the guide", () => {
  expect(new Set(STORY.map(([, line]) => nameIn(line)))).toEqual(
    new Set(Object.keys(GUIDE_SYNTAX)),
  );
});

test.for(STORY)("%s: %s", async ([least, template, wanted, { input = "", after, on } = {}]) => {
  await CONDITIONS[after]?.();
  const cli = csmcliFor(facts[on ?? "active"]);
  const line = filledIn(template);
  const env = { LOCKSTEP_CA_FILE: caFile };
  const as = (role) => ({ token: tokens[role], input: `${filledIn(input)}\n`, env });
  expect(findCommand(CATALOG, nameIn(line)).command.needs ?? "view").toBe(NEEDS[least]);

  for (const role of ROLES.slice(0, ROLES.indexOf(least))) {
    const { code, err } = await cli.run(line, as(role));
    expect([role, code, ...new Set(idsIn(err))]).toEqual([role, 6, "IWNL4024E"]);
  }
  // A change can be made only once.
  for (const role of least === "monitor" ? ROLES : [least]) {
    await expectOutput(cli, line, as(role), wanted);
  }
});
