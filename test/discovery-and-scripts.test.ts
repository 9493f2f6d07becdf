/** Two servers on the same systems: what one has set up, the other rebuilds or takes over. */
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { SESSION_TYPES } from "@/server/domain/session-types/catalog";
import { csmcliFor, idsIn } from "./support/csmcli";
import { copySetsFor, estateFor, systemAt } from "./support/estate";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

let simulator, old, fresh, cli;

beforeAll(async () => {
  const families = ["ds", "svc", "xiv"];
  simulator = await startSimulator(estateFor({ families, slots: 2, copySeconds: 0.2 }));
  old = await startTestServer({ simulator });
});
beforeAll(async () => {
  fresh = await startTestServer({ simulator });
  cli = csmcliFor(fresh);
});
afterAll(async () => {
  await Promise.all([old?.stop(), fresh?.stop()]);
  await simulator?.stop();
});

async function create({ admin }, { family, slot, numbers, ...session }) {
  await admin.sessions.create.mutate(session);
  const copySets = copySetsFor(session.type, { family, slot, numbers });
  // Basic HyperSwap takes only CKD volumes, and so stays empty.
  await admin.copySets.add.mutate({ session: session.name, copySets });
}

const configurationOn = ({ services }) =>
  Object.fromEntries(
    services.engine.sessions.all().map(({ name, type, config, options, copySets }) => {
      return [name, { ...config, type: type.code, options, copySets: new Map(copySets) }];
    }),
  );

async function empty(server) {
  for (const name of Object.keys(configurationOn(server))) {
    await server.admin.sessions.remove.mutate({ name });
  }
}

describe("an exported script", () => {
  const OPTIONS = {
    mmfofb: { aftersuspend: "hold", manageH1H2withOpenHyperSwap: "yes", disableOHS: "yes" },
    mgm: { rpo_h2j3: 15, dsRPOwarning: 60 },
    fc: { dstgtpprc: "true", dspmir: "required" },
    gmfofbxiv: { rpo: 600, schedule: "00:05:00" },
    pmmsvc: { svccopyrate_h2i2: 80 },
  };
  const exported = async (flags) => {
    const file = join(old.data, "sessions.csmcli");
    await csmcliFor(old).ok(`exportscript -quiet -file ${file} ${flags}`);
    return file;
  };
  afterAll(() => Promise.all([old, fresh].map(empty)));

  test("rebuilds every type of session on an empty server", async () => {
    for (const { code: type } of SESSION_TYPES) {
      const description = `-"${type}" isn't \\* C:\\`;
      const session = { type, description, locations: { 1: "North" }, options: OPTIONS[type] };
      await create(old, {
        ...session,
        name: `test ${type}`,
        numbers: /svc|xiv|snap/.test(type) ? [0] : [0, 1],
      });
    }
    await create(old, { name: "on svc", type: "fc", family: "svc", options: { svcinc: "yes" } });
    await old.admin.sessions.update.mutate({ name: "test mmsd", locations: { 2: "Moved since" } });

    await cli.ok(`-script ${await exported("")}`);
    expect(Object.keys(configurationOn(fresh))).toHaveLength(SESSION_TYPES.length + 1);
    expect(configurationOn(fresh)).toEqual(configurationOn(old));
    expect(await cli.ok("exportscript")).toBe(await csmcliFor(old).ok("exportscript"));
  });

  test("promotes a session to other systems, under another name", async () => {
    const mapping = `-systems ${systemAt(2)}=${systemAt(3)} -names test=prod`;
    await cli.ok(`-script ${await exported(`${mapping} "test gmfofb"`)}`);
    const { rows } = await fresh.admin.copySets.list.query({ session: "prod gmfofb", limit: 1 });
    expect(rows[0].volumes).toEqual({
      H1: "DS8000:2107.AAA11:VOL:1000",
      H2: "DS8000:2107.DDD41:VOL:1000",
      J2: "DS8000:2107.DDD41:VOL:1400",
    });
  });

  test("is refused for bad input, as is a count that leaves its LSS", async () => {
    for (const [line, code, said] of [
      ["exportscript nothing", 6, "nothing"],
      ["exportscript -names test", 2, "old=new"],
      ["exportscript -names typo=prod", 6, "IWNL4723E"],
      ['mkcpset -h1 DS8000:2107.AAA11:VOL:10FF -count 2 "test fc"', 2, "room in its LSS"],
    ]) {
      expect(await cli.run(line)).toMatchObject({
        code,
        out: "",
        err: expect.stringContaining(said),
      });
    }
  });
});

describe("replication that another console left running", () => {
  const LEFT = [
    { name: "metro", type: "mmfofb" },
    { name: "global", type: "gmfofb", slot: 1, options: { rpo: 1, maxdrain: 45 } },
    { name: "erp", type: "gmfofbsvc" },
    { name: "mail", type: "mmfofbxiv" },
  ];
  const stateOn = async ({ admin }, name) => (await admin.sessions.get.query({ name })).state;
  const idsOf = async (search) =>
    (await fresh.admin.discovery.list.query({ search, fresh: true })).rows.map(({ id }) => id);
  let fullCopies;

  beforeAll(async () => {
    for (const session of LEFT) {
      await create(old, session);
      await old.admin.sessions.run.mutate({ name: session.name, action: "start_h1:h2" });
    }
    for (const { name } of LEFT)
      await vi.waitUntil(async () => (await stateOn(old, name)) === "Prepared", {
        timeout: 120_000,
        interval: 250,
      });
    await old.halt();
    ({ fullCopies } = await simulator.control.status());
  });

  test("is listed, with its copy sets", async () => {
    const rows = (await cli.table("lsrepl")).map((row) => row.replace(/^\w+\||_\w{6}/g, ""));
    const onDs = `${systemAt(1)}|${systemAt(2)}`;
    expect(rows.slice(1).sort()).toEqual([
      `Global Mirror session 01|Global Mirror|${onDs}|4|Running`,
      `LSS 10 to 10|Metro Mirror|${onDs}|2|Running`,
      `LSS 11 to 11|Metro Mirror|${onDs}|2|Running`,
      "group erp|Global Mirror|SVC:CLUSTER:NORTH|STORWIZE-V7000:CLUSTER:SOUTH|4|Running",
      "group mail|Metro Mirror|XIV:BOX:7800001|XIV:BOX:7800002|4|Running",
    ]);
    expect(await cli.table(`lsreplsets ${await idsOf("erp")}`)).toContain(
      "SVC:VOL:NORTH:0(v0)|H2-STORWIZE-V7000:VOL:SOUTH:0(v0)",
    );
  });

  test("is not taken over in a way that cannot work, and nothing is left behind", async () => {
    const { discovery, storage } = fresh.admin;
    const [[lss], [erp]] = [await idsOf("LSS 10"), await idsOf("erp")];
    const refused = async (input) =>
      (await refusalOf(discovery.takeOver.mutate({ name: "one", ids: [lss], ...input }))).text;
    expect(await refused({ ids: ["0123456789"] })).toContain("list them again");
    expect(await refused({ ids: [lss, erp] })).toContain("not of one kind");
    expect(await refused({ type: "gmsd" })).toContain("They fit mmfofb, mmsd and hs");
    expect(await refused({ type: "hs" })).toContain("CKD");
    const ids = ["DS8000:2107.0BB21:VOL:1001"];
    await storage.volumes.setProtection.mutate({ ids, protected: true });
    expect(await refused({})).toContain("protected");
    await storage.volumes.setProtection.mutate({ ids, protected: false });
    expect((await cli.attended(`adoptrepl -id ${lss} one`, "n")).screen).toContain(
      "takes over 2 copy sets from LSS 10 to 10",
    );
    expect(configurationOn(fresh)).toEqual({});
  });

  test("is taken over once, with the arrays' own tuning and no new copy", async () => {
    await fresh.addUser("ops", "operator");
    const searches = { metro: "LSS", global: "session 01", erp: "erp", mail: "mail" };
    for (const [name, search] of Object.entries(searches)) {
      const line = `adoptrepl -quiet -id ${await idsOf(search)}`;
      const both = await Promise.all([1, 2].map(() => cli.run(`${line} ${name}`, { user: "ops" })));
      expect(both.flatMap(({ out, err }) => idsIn(out + err)).sort()).toEqual([
        "IWNL4711I",
        "IWNL4714E",
      ]);
      await expect.poll(() => stateOn(fresh, name)).toBe("Prepared");
    }
    expect(await cli.ok(`checksess ${Object.keys(searches).join(" ")}`)).not.toContain("differ");
    expect(configurationOn(fresh).global.options).toMatchObject({ rpo_h1j2: 1, maxdrain_h1j2: 45 });
    expect((await simulator.control.status()).fullCopies).toBe(fullCopies);
    expect(await idsOf()).toEqual([]);
    await cli.ok("cmdsess -quiet -action suspend metro", { user: "ops" });
  });
});
