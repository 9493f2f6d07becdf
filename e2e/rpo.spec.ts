import { readFile } from "node:fs/promises";
import { createSession, run } from "./support/api";
import { button, expectAccessible, expectFacts, openAs, rows } from "./support/console";
import { NORTH, SOUTH } from "./support/estate";
import { expect, test } from "./support/fixtures";

test("a monitor sees the RPO grow, finds the LSS behind it, and exports it", async ({
  page,
  admin,
  demo,
}) => {
  const options = { dsRPOwarning: 6, dsRPOsevere: 600 };
  await createSession(admin, { name: "lagging", type: "gmsd", lss: "24", options });
  await run(admin, "lagging", "start_h1:h2", "Prepared");
  await demo.sim("write", "DS8000:2107.NORTH:VOL:2400");
  await demo.sim("bandwidth", NORTH, SOUTH, "--mib-per-second", "0.05");
  try {
    await openAs(page, "monitor", "/session?name=lagging");
    await page.getByRole("tab", { name: "RPO" }).click();
    await expect(page.getByRole("group", { name: "Recoverable" })).toContainText(
      "Past the warning threshold of 6 s",
    );
    await expectFacts(page, { Status: "Normal" });
  } finally {
    await demo.sim("heal");
    await demo.sim("quiesce");
  }

  const exposure = page.getByRole("region", { name: "Data exposure" });
  await expect(exposure.getByRole("img", { name: "Chart" })).toContainText(
    /Warning 6 s.*Severe 600 s/,
  );
  await expect(page.getByRole("region", { name: "Global Mirror master" })).toContainText("Running");
  await button(rows(page, "Busiest LSSs"), "Chart DS8000:2107.NORTH:LSS:24").click();
  await expect(page.getByRole("img", { name: /tracks of DS8000:2107.NORTH:LSS:24/ })).toBeVisible();
  await expectAccessible(page);

  await page.getByLabel("Time range").selectOption("Last 31 days");
  await expect(exposure).toContainText("A point is 2 h");
  await button(exposure, "Show as table").click();
  await expect(rows(page, "Data exposure").first()).toContainText(/\d s/);

  const saved = page.waitForEvent("download");
  await button(exposure, "Export CSV").click();
  const download = await saved;
  expect(download.suggestedFilename()).toMatch(/^laggingH1-J2rpo.*\.csv$/);
  expect(await readFile(await download.path(), "utf8")).toMatch(/^Time,.*\n.*Z,60,\d/);
});
