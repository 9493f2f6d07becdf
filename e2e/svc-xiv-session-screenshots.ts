/** Pictures of the SVC and XIV sessions, as screenshots.ts takes of the rest. */
import { DEFINITIONS, familyOfType } from "@/server/domain/session-types/catalog";
import { namedSystems } from "@/test/support/named-estate";
import { call, createNamedSession, run, signInAs } from "./support/api";
import { button, commands } from "./support/console";
import { expect, test } from "./support/fixtures";
import { shoot } from "./support/shoot";
import { type Stop, visit } from "./support/tour";

const TYPES = DEFINITIONS.filter(({ keeper }) => keeper === "array");
const codesOn = (family) =>
  TYPES.filter((type) => familyOfType(type) === family).map(({ code }) => code);

test.use({
  estate: { copySeconds: 2, systems: namedSystems({ xiv: codesOn("xiv"), svc: codesOn("svc") }) },
});

const at = (name, tab = "") => `/session?name=${name}${tab && `&tab=${tab}`}`;
const openMenu = (page) => button(page, "Actions for before-patching").click();

const STOPS: Stop[] = [
  ...TYPES.map(({ code }) => ({ name: code, path: at(code) })),
  { name: "snap-menu", path: at("snap", "snapshots"), open: openMenu },
  {
    name: "snap-delete",
    path: at("snap", "snapshots"),
    async open(page) {
      await openMenu(page);
      await page.getByRole("menuitem", { name: "Delete" }).click();
      await page.getByLabel("to confirm").waitFor();
    },
  },
  ...["Create Snapshot", "Restore"].map((label) => ({
    name: `snap-${label.split(" ")[0].toLowerCase()}`,
    path: at("snap", "snapshots"),
    open: (page) => button(commands(page), label).click(),
  })),
  {
    name: "snap-members",
    path: at("snap", "snapshots"),
    open: (page) => button(page, "2 snapshots").first().click(),
  },
  ...["gmfofbxiv", "gmsdsvc"].map((code) => ({ name: `${code}-rpo`, path: at(code, "rpo") })),
  { name: "gmfofbxiv-properties", path: at("gmfofbxiv", "properties") },
  {
    name: "undecided-options",
    path: at("undecided", "properties"),
    open: (page) => button(page, "Change").click(),
  },
  ...["SVC or Storwize", "XIV"].map((name) => ({
    name: `new-session-${name.slice(0, 3).toLowerCase()}`,
    path: "/new-session",
    open: (page) => page.getByRole("radio", { name, exact: true }).check(),
  })),
  { name: "overview", path: "/" },
  { name: "lab", path: "/lab" },
];

test("screenshots of SVC and XIV sessions", async ({ page, admin, demo }) => {
  test.setTimeout(900_000);
  await signInAs(page.request, "admin");
  await call(admin, "sessions.create", { name: "undecided", type: "fc" });
  for (const type of TYPES) {
    await createNamedSession(admin, type.code, type.code, familyOfType(type));
    await run(admin, type.code, type.routes[0].transitions[0].command);
  }
  const choices = { newName: "before-patching", priority: 4 };
  await call(admin, "sessions.run", { name: "snap", action: "create_snapshot", choices });
  await call(admin, "snapshots.run", { session: "snap", group: choices.newName, action: "unlock" });
  const preparing = () => call(admin, "sessions.list", { state: "Preparing" });
  await expect.poll(async () => (await preparing()).total, { timeout: 120_000 }).toBe(0);

  for (const stop of STOPS) {
    await visit(page, stop);
    if (stop.name.endsWith("rpo")) await page.getByRole("tabpanel").scrollIntoViewIfNeeded();
    await shoot(page, `kept-${stop.name}`);
  }

  await demo.sim("fail-site", "North");
  for (const code of ["snap", "pgmsvc", "gmfofbxiv"]) {
    await visit(page, { name: code, path: at(code) });
    await page.getByText("No answer from").first().waitFor();
    await shoot(page, `kept-${code}-site-lost`);
  }
});
