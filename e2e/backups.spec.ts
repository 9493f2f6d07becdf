import { button, openAs, rows } from "./support/console";
import { expect, test } from "./support/fixtures";

test("an administrator makes a backup, and downloads it", async ({ page }) => {
  await openAs(page, "admin", "/backups");
  await button(page, "Back up now").click();
  await expect(rows(page, "Backups")).toContainText(["On request"]);
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: /^Download manual-/ }).click();
  expect(await (await download).failure()).toBeNull();

  await button(page, "Daily backups").click();
  await page.getByLabel("How many to keep").fill("3");
  await button(page, "Save").click();
  await expect(page.getByText("On, keeping the newest 3")).toBeVisible();
  await button(page, "Make a log package").click();
  await expect(rows(page, "Diagnostic files").first()).toContainText("Log package");
});
