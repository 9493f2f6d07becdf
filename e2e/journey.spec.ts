import { readFile } from "node:fs/promises";
import { volumeId } from "@/server/domain/ids";
import {
  button,
  commands,
  diagram,
  expectFacts,
  rows,
  runCommand,
  signIn,
} from "./support/console";
import { NORTH, SOUTH } from "./support/estate";
import { expect, test } from "./support/fixtures";

const NUMBERS = ["1000", "1001", "1100"];
const GOOD_ROWS = NUMBERS.map((number) => `${volumeId(NORTH, number)},${volumeId(SOUTH, number)}`);
const BAD_ROW = `${volumeId(NORTH, "1002")},${volumeId(SOUTH, "10FF")}`;
const CSV = ["#payroll", "H1,H2", ...GOOD_ROWS, BAD_ROW].join("\r\n");

test("an operator protects volumes, fails over and comes home", async ({ page, demo }) => {
  const dialog = page.getByRole("dialog");
  const typing = "payroll";

  await test.step("sign in and create the session", async () => {
    await page.goto("/");
    await signIn(page, "operator");
    await page.getByRole("link", { name: "New session" }).click();
    await page.getByRole("radio", { name: "Metro Mirror Failover/Failback", exact: true }).check();
    await button(page, "Next").click();
    await page.getByLabel("Name", { exact: true }).fill("payroll");
    await page.getByLabel("Site 1 location").selectOption("North");
    await page.getByLabel("Site 2 location").selectOption("South");
    await button(page, "Create session").click();
    await expectFacts(page, { State: "Defined", Status: "Inactive", Recoverable: "No" });
  });

  await test.step("import a file with one bad row, and export it again", async () => {
    await button(page, "Import CSV").click();
    const file = { name: "payroll.csv", mimeType: "text/csv", buffer: Buffer.from(CSV) };
    await dialog.getByLabel("Choose a CSV file").setInputFiles(file);
    await expect(rows(page, "Proposed copy sets")).toContainText([
      /^6.*Refused.*10FF/,
      "Valid",
      "Valid",
      "Valid",
    ]);
    await button(dialog, "Add 3 copy sets").click();
    await expect(rows(page, "Copy sets")).toHaveCount(3);

    const download = page.waitForEvent("download");
    await button(page, "Export CSV").click();
    const exported = await readFile(await (await download).path(), "utf8");
    expect(exported.trim().split(/\r?\n/).slice(-4)).toEqual(["H1,H2", ...GOOD_ROWS]);
  });

  await test.step("start, which needs the session's name", async () => {
    await button(commands(page), "Start H1->H2").click();
    await dialog.getByLabel("to confirm").fill("payrol");
    await page.keyboard.press("Enter");
    await expect(button(dialog, "Start H1->H2")).toBeDisabled();
    await button(dialog, "Cancel").click();
    await expectFacts(page, { State: "Defined" });

    await runCommand(page, "Start H1->H2", { typing, sees: "3 H2 volumes at site 2 (South)" });
    await expectFacts(page, { State: "Prepared", Status: "Normal", Recoverable: "Yes" });
    await expect(diagram(page)).toContainText("Metro Mirror from H1 to H2: Prepared");
  });

  await test.step("fail over under a writing application", async () => {
    await demo.sim("write", ...NUMBERS.map((number) => volumeId(NORTH, number)));
    await runCommand(page, "Suspend");
    await expectFacts(page, { State: "Suspended", Status: "Severe", Recoverable: "Yes" });
    await runCommand(page, "Recover", { typing });
    await expectFacts(page, { State: "Target Available", Recoverable: "Yes" });
    await expect(diagram(page)).toContainText("H2 (active host)");
    await demo.sim("quiesce");
    const verdict = await demo.sim("verify", ...NUMBERS.map((number) => volumeId(SOUTH, number)));
    expect(verdict).toMatch(/^consistent at write [1-9]/);
  });

  await test.step("fail back", async () => {
    await commands(page).getByRole("button", { name: "unavailable" }).click();
    await expect(commands(page)).toContainText(/Start H2->H1.*Enable Copy/);
    await runCommand(page, "Enable Copy to Site 1");
    await runCommand(page, "Start H2->H1", { typing, sees: "3 H1 volumes at site 1 (North)" });
    await expect(diagram(page)).toContainText("Metro Mirror from H2 to H1: Prepared");
    await runCommand(page, "Suspend");
    await runCommand(page, "Recover", { typing });
    await runCommand(page, "Enable Copy to Site 2");
    await runCommand(page, "Start H1->H2", { typing });
    await expectFacts(page, { State: "Prepared", Status: "Normal", Recoverable: "Yes" });
    await expect(diagram(page)).toContainText("H1 (active host)");
  });

  await test.step("the timeline tells who did it", async () => {
    await page.getByRole("tab", { name: "Timeline" }).click();
    await expect(page.getByRole("region", { name: "Command history" })).toContainText("1–5 of 9");
    await page.getByLabel("Search events").fill("Recover was issued");
    await expect(rows(page, "Events")).toContainText(["operator", "operator"]);
  });
});
