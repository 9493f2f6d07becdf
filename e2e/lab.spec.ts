import { createSession, run } from "./support/api";
import { button, expectAccessible, expectFacts, openAs, rows, runCommand } from "./support/console";
import { expect, test } from "./support/fixtures";

const faults = (page) => page.getByRole("region", { name: "Faults in force" });
const rowOf = (page, name) => rows(page, "Applications").filter({ hasText: name });
const openLab = (page) => page.getByRole("link", { name: "Lab", exact: true }).click();

test.afterEach(async ({ demo }) => {
  await demo.sim("quiesce");
  await demo.sim("heal");
});

test("a cut LSS is frozen and held, and the checker finds the copy consistent", async ({
  page,
  admin,
}) => {
  const name = "lab-cut";
  await createSession(admin, {
    name,
    type: "mmfofb",
    lss: "24",
    options: { aftersuspend: "hold" },
  });
  await run(admin, name, "start_h1:h2", "Prepared");
  await openAs(page, "admin", "/lab");
  const row = rowOf(page, name);
  await button(row, `Start on H1: the application of ${name}`).click();

  await button(page, "Cut North – South").click();
  await page.getByLabel("What to cut").selectOption("DS8000:2107.NORTH:LSS:24");
  await button(page.getByRole("dialog"), "Cut").click();
  await expect(faults(page)).toContainText("LSS:24 and DS8000:BOX:2107.SOUTH is cut");
  await expect(page.getByRole("region", { name: "LSSs that hold writes" })).toContainText("LSS:24");
  await expect(row).toContainText("Held on H1");
  await expect(row).toContainText("Suspended");
  await button(row, `Check H2 of ${name}`).click();
  await expect(row.getByRole("status")).toContainText("is consistent at write");
  await expectAccessible(page);

  await run(admin, name, "release_i/o");
  await expect(row).toContainText("Writing on H1");
  await button(row, `Stop: the application of ${name}`).click();
  await expect(row).toContainText("Stopped on H1");
});

test("a monitor sees the faults, and can cause none", async ({ page, demo }) => {
  await demo.sim("drop-traps");
  await openAs(page, "monitor", "/lab");
  await expect(faults(page)).toContainText("SNMP traps are dropped.");
  await expect(button(page, "Heal")).toHaveAccessibleDescription("A monitor can only look.");
  await expect(page.getByRole("main").getByRole("button", { disabled: false })).toHaveCount(0);
});

test("a site fails, the session is recovered at the other, and the checker passes", async ({
  page,
  admin,
}) => {
  const name = "lab-disaster";
  await createSession(admin, { name, type: "mmfofb", lss: "25" });
  await run(admin, name, "start_h1:h2", "Prepared");
  await openAs(page, "admin", "/");
  await openLab(page);
  const row = rowOf(page, name);
  await button(row, `Start on H1: the application of ${name}`).click();
  await expect(row).toContainText("Writing on H1");

  await button(page, "Fail site North").click();
  await expect(faults(page)).toContainText("DS8000:BOX:2107.NORTH has no power.");
  await expect(row).toContainText("Stopped on H1");
  const lastWrite = /at write ([\d,]+)/.exec(await row.innerText())[1];

  await page.getByRole("link", { name: "Overview" }).click();
  await expect(page.getByText("Nothing answers at North")).toBeVisible();
  await page.getByRole("region", { name: "Needs attention" }).getByRole("link", { name }).click();
  await runCommand(page, "Recover", { typing: name });
  await expectFacts(page, { State: "Target Available", Recoverable: "Yes" });

  await openLab(page);
  await button(row, `Check H2 of ${name}`).click();
  await expect(row.getByRole("status")).toHaveText(
    `H2 of ${name} is consistent at write ${lastWrite}. It lacks nothing.`,
  );
  await button(row, `Start on H2: the application of ${name}`).click();
  await expect(row).toContainText("Writing on H2");
  await button(page, "Heal").click();
  await expect(faults(page)).toContainText("None");

  await page.getByRole("link", { name: "Events" }).click();
  await expect(page.getByRole("row", { name: /took the power from site North/ })).toContainText(
    "admin",
  );
});
