import { call, createSession, run } from "./support/api";
import { button, expectAccessible, fact, openAs, rows, signIn } from "./support/console";
import { expect, test } from "./support/fixtures";

test("an operator edits a runbook, runs it, and opens its report", async ({ page, admin }) => {
  await createSession(admin, { name: "rehearsed", type: "pmm", lss: "26" });
  await run(admin, "rehearsed", "start_h1:h2", "Prepared");
  await openAs(page, "admin", "/edit-runbook");
  const dialog = page.getByRole("dialog");

  await page.getByLabel("Name", { exact: true }).fill("Rehearsal");
  await button(page, "Add from a template").click();
  await dialog.getByLabel("Practice copy").check();
  await dialog.getByLabel("rehearsed").check();
  await button(dialog, "Add stages").click();
  await button(page.getByRole("region", { name: "Stage 3" }), "Add step").click();
  const added = page.getByRole("group", { name: "Step 4" });
  await added.getByLabel("Command", { exact: true }).selectOption("Re-enable Copy to Site 2");
  await button(page, "Save").click();
  await expect(added.getByRole("alert")).toContainText("could never run");
  await added.getByLabel("Kind").selectOption("Pause for a person");
  await added.getByLabel("What the person must do").fill("Mount the copy.");
  await expectAccessible(page);
  await button(page, "Save").click();

  await button(page, "Check and run").click();
  await expect(dialog).toContainText("This overwrites 4 H2 volumes at site 2");
  await expect(dialog).toContainText("Step 2 can lose data.");
  await dialog.getByLabel("to confirm").fill("Rehearsal");
  await button(dialog, "Run").click();
  await expect(fact(page, "State")).toHaveText("Waiting for a person");
  await expect(page.getByRole("navigation")).toContainText("Runbooks1 waiting");
  await expectAccessible(page);
  await button(page, "Done").click();
  await expect(fact(page, "State")).toHaveText("Completed");

  const [report] = await Promise.all([
    page.waitForEvent("popup"),
    button(page, "Open report").click(),
  ]);
  await expect(report.getByRole("row", { name: /^Drill/ })).toContainText("Passed");
  await expect(report.getByRole("row", { name: /Mount the copy/ })).toContainText(
    "Confirmed by admin",
  );
  await report.setViewportSize({ width: 390, height: 800 });
  expect(await report.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await report.close();

  await rows(page, "Measured").getByRole("link", { name: "rehearsed" }).click();
  await expect(page.getByRole("region", { name: "Drill" })).toContainText(
    /Time to recover[\d.]+ s/,
  );
});

test("unsaved changes are not lost without a question", async ({ page, expectedErrors }) => {
  const question = page.getByRole("dialog", { name: "Discard your changes?" });
  const name = page.getByLabel("Name", { exact: true });
  const link = (name: string) => page.getByRole("link", { name, exact: true });
  async function keepEditing() {
    await button(question, "Keep editing").click();
    await expect(name).toHaveValue("Half done");
  }
  await openAs(page, "admin", "/runbooks");
  await link("New runbook").click();
  await link("Cancel").click();
  await link("New runbook").click();
  await name.fill("Half done");

  await link("Events").click();
  await keepEditing();
  await page.evaluate(() => history.back());
  await keepEditing();
  await button(page, "Search").click();
  await page.getByRole("option", { name: "Volumes" }).click();
  await keepEditing();
  await page.getByRole("button", { name: "Account" }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await keepEditing();
  const closing = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  await (await closing).dismiss();

  expectedErrors.push(/status of 401/, /WebSocket/);
  await call(page.request, "auth.signOut");
  await signIn(page, "admin");
  await expect(name).toHaveValue("Half done");
  await page.evaluate(() => history.back());
  await button(question, "Discard").click();

  await page.getByRole("tab", { name: "Schedules" }).click();
  await button(page, "Add schedule").click();
  await name.fill("Half done");
  await page.keyboard.press("Escape");
  await keepEditing();
  await page.keyboard.press("Escape");
  await button(question, "Discard").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
});
