import { afterAll, beforeAll, expect, test } from "vitest";
import { refusalOf, startTestServer } from "./support/server";

let server, sessions;
beforeAll(async () => {
  server = await startTestServer();
  sessions = server.admin.sessions;
});
afterAll(() => server?.stop());

const get = (name) => sessions.get.query({ name });
const idOfRefusal = ({ data }) => data.messageId;
const countOf = async (search) => (await sessions.list.query({ search })).total;

test.each([
  ["", "Enter a name"],
  ["   ", "Enter a name"],
  ["-quiet", "Start with a letter or digit"],
  ["=SUM(A1)", "Start with a letter or digit"],
  ["a/b", "letters, digits, spaces and - _ . : only"],
  ["two\nlines", "letters, digits, spaces and - _ . : only"],
])("the name %j is refused at its field", async (name, cause) => {
  const { fields } = await refusalOf(sessions.create.mutate({ name, type: "fc" }));
  expect(fields).toEqual({ name: expect.stringContaining(cause) });
});

test("a name may have 250 characters, and no more", async () => {
  const create = (length) => sessions.create.mutate({ name: "x".repeat(length), type: "fc" });
  expect((await refusalOf(create(251))).fields.name).toContain("250");
  expect((await create(250)).messages[0].id).toBe("IWNR1021I");
});

test("a name is taken once, even by two requests at once, and is free after a delete", async () => {
  const create = (name, type) => sessions.create.mutate({ name, type });
  const both = await Promise.allSettled([create("twin", "fc"), create("twin", "fc")]);
  expect(both.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect(await refusalOf(create(" twin ", "mmsd"))).toMatchObject({
    code: "CONFLICT",
    id: "IWNR1019E",
    fields: { name: expect.stringContaining("twin already exists") },
  });
  expect([await countOf("twin"), (await get("twin")).type]).toEqual([1, "fc"]);

  await sessions.remove.mutate({ name: "twin" });
  await create("twin", "mmsd");
  expect((await get("twin")).type).toBe("mmsd");
});

test.each([
  [{ options: { rpo_h1j2: 65_536 } }, 'from 0 to 65535 (s), not "65536"'],
  [{ options: { coordint: -1 } }, 'from 0 to 65535 (ms), not "-1"'],
  [{ options: { maxdrain: "1.5" } }, 'from 0 to 65535 (s), not "1.5"'],
  [{ options: { dsRPOsevere: "" } }, 'from 0 to 65535 (s), not ""'],
  [{ options: { rmreserves: "maybe" } }, 'takes yes or no, not "maybe"'],
  [{ options: { dsnocpy: "yes" } }, "has no such option"],
  [{ locations: { 3: "Far" } }, "has no site 3"],
  [{ type: "mirror" }, "gmfofb"],
])("%j is refused with its cause, and creates nothing", async (settings, cause) => {
  const create = sessions.create.mutate({ name: "refused", type: "gmsd", ...settings });
  expect((await refusalOf(create)).text).toContain(cause);
  expect(await countOf("refused")).toBe(0);
});

test("a change is made whole or not at all, and outlasts a restart", async () => {
  const name = "warehouse";
  const update = (settings) => sessions.update.mutate({ name, ...settings });
  await sessions.create.mutate({ name, type: "gmsd", options: { maxdrain: 0 } });
  await update({ description: "kept", options: { RPO: "65535" } });
  const refused = await refusalOf(
    update({ description: "lost", options: { rpo: 5, coordint: -1 } }),
  );
  expect([refused.id, Object.keys(refused.fields)]).toEqual(["IWNL1028E", ["coordint"]]);
  expect((await refusalOf(update({}))).id).toBe("IWNL1029E");

  await server.restart();
  expect(await get(name)).toMatchObject({
    description: "kept",
    options: { rpo_h1j2: 65_535, maxdrain_h1j2: 0, coordint_h1j2: 50 },
  });
});

test("an operator may do nothing to another's session until it is granted", async () => {
  const name = "theirs";
  await sessions.create.mutate({ name, type: "mmfofb" });
  const operator = (await server.addUser("operator", "operator")).sessions;
  const outcomes = async () => {
    const ids = [];
    for (const attempt of [
      () => operator.create.mutate({ name, type: "fc" }),
      () => operator.preview.query({ name, action: "suspend" }),
      () => operator.run.mutate({ name, action: "suspend" }),
      () => operator.update.mutate({ name, description: "mine" }),
      () => operator.remove.mutate({ name }),
    ]) {
      ids.push(await attempt().then(({ messages }) => messages[0].id, idOfRefusal));
    }
    return ids;
  };

  expect(await outcomes()).toEqual(["IWNR1019E", ...Array(4).fill("IWNL4025E")]);
  expect((await operator.get.query({ name })).description).toBe("");

  await server.admin.access.users.update.mutate({ name: "operator", sessions: [name] });
  // Suspend now gets as far as the session, which is Defined and so cannot take it.
  expect(await outcomes()).toEqual([
    "IWNR1019E",
    "IWNC1302E",
    "IWNC1302E",
    "IWNR1124I",
    "IWNR1022I",
  ]);
});
