/** Pictures of every page and diagram, for looking over a change: `npm run screenshots`. */
import { sessionType } from "@/server/domain/session-types/catalog";
import { createSession, run, signInAs } from "./support/api";
import { diagram, expectFacts, openAs, settled } from "./support/console";
import { NORTH, SOUTH } from "./support/estate";
import { test } from "./support/fixtures";
import { FOLDER, shoot } from "./support/shoot";
import { NOT_FOUND, prepareTour, visit } from "./support/tour";

const SESSIONS = {
  fc: "nightly-backup",
  mmsd: "archive",
  mmfofb: "payroll",
  pmm: "billing",
  gmsd: "warehouse",
  gmfofb: "mail",
  pgm: "orders",
  pgm2s: "trading",
  mgm: "ledger",
  pmgm: "core-banking",
};

const MIRRORS = Object.keys(SESSIONS).filter((type) => type !== "fc");
const RECOVER = { mgm: "RecoverH2", pmgm: "RecoverH3" };

async function shootDiagram(page, type, moment, facts = {}) {
  await visit(page, { name: type, path: `/session?name=${SESSIONS[type]}` });
  await expectFacts(page, facts);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await diagram(page).screenshot({
      path: `${FOLDER}/diagram-${type}-${moment}-${colorScheme}.png`,
    });
  }
}

test("the manual's picture", async ({ page, admin }) => {
  const name = "trade-settlement";
  await createSession(admin, { name, type: "pmgm", lss: "1E" });
  const { command, next } = sessionType("pmgm").routes[0].transitions[0];
  await run(admin, name, command, next);
  await openAs(page, "admin", `/session?name=${name}`);
  await expectFacts(page, { Status: "Normal", Recoverable: "Yes" });
  await settled(page);
  await page.screenshot({ path: "docs/images/session.png" });
  await run(admin, name, "terminate", "Defined");
});

test("screenshots", async ({ page, admin, demo, expectedErrors }) => {
  expectedErrors.push(NOT_FOUND);
  test.setTimeout(900_000);
  await page.goto("/");
  await settled(page);
  await shoot(page, "sign-in");
  await signInAs(page.request, "admin");

  for (const [index, [code, name]] of Object.entries(SESSIONS).entries()) {
    const lss = (0x10 + index).toString(16);
    await createSession(admin, { name, type: code, lss });
    await shootDiagram(page, code, "defined");
    const { command, next } = sessionType(code).routes[0].transitions[0];
    await run(admin, name, command, next);
    await shootDiagram(page, code, "started");
  }

  await demo.sim("write", "DS8000:2107.NORTH:VOL:1100");
  await demo.sim("cut-link", NORTH, SOUTH, "--lss", "11");
  await page.goto(`/session?name=${SESSIONS.mmsd}`);
  await expectFacts(page, { State: "Suspended" });
  await shoot(page, "session-broken");

  for (const stop of await prepareTour(admin, SESSIONS.mmfofb)) {
    await visit(page, stop);
    await shoot(page, stop.name);
  }

  await visit(page, { name: "rpo", path: `/session?name=${SESSIONS.gmsd}&tab=rpo` });
  await page.getByRole("tabpanel").scrollIntoViewIfNeeded();
  await shoot(page, "rpo");

  await demo.sim("cut-link", NORTH, SOUTH);
  for (const type of MIRRORS) await shootDiagram(page, type, "broken", { Status: "Severe" });

  await demo.sim("fail-site", "North");
  await diagram(page).getByText("Silent").first().waitFor();
  for (const type of Object.keys(SESSIONS)) await shootDiagram(page, type, "site-lost");
  await shoot(page, "session-site-lost");
  await visit(page, { name: "overview", path: "/" });
  await shoot(page, "overview-site-lost");

  for (const type of MIRRORS) {
    await run(admin, SESSIONS[type], RECOVER[type] ?? "Recover", "Target Available");
    await shootDiagram(page, type, "recovered");
  }
});
