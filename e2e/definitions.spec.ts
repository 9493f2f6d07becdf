import { call } from "./support/api";
import { button, openAs, rows } from "./support/console";
import { NORTH, SOUTH } from "./support/estate";
import { expect, test } from "./support/fixtures";

test("copy sets are matched, paged and removed, and the session is changed and deleted", async ({
  page,
  admin,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400 .*copySets\.match/, /status of 404 .*%22matched%22/);
  const description = '<img src=x onerror="alert(1)">';
  await call(admin, "sessions.create", { name: "matched", type: "mmfofb" });
  await openAs(page, "admin", "/session?name=matched");
  const dialog = page.getByRole("dialog");

  await button(page, "Add copy sets").click();
  await dialog.getByLabel("Storage system").first().selectOption(NORTH);
  await dialog.getByLabel("Storage system").last().selectOption(SOUTH);
  await dialog.getByLabel("H1 volumes").fill("18-19");
  await dialog.getByLabel("H2 volumes").fill("19-18");
  await button(dialog, "Match").click();
  await expect(dialog.getByLabel("H2 volumes")).toHaveAccessibleDescription(/"19-18" is not/);
  await dialog.getByLabel("H2 volumes").fill("18-19");
  await button(dialog, "Match").click();
  await dialog.getByLabel("Add DS8000:2107.NORTH:VOL:1800").uncheck();
  await button(dialog, "Add 31 copy sets").click();
  await expect(rows(page, "Copy sets").first()).toContainText("VOL:1801");

  await button(page, "Next page").click();
  await page.reload();
  await expect(rows(page, "Copy sets")).toHaveCount(6);
  await page.getByLabel("Select all on this page").check();
  await button(page, "Remove").click();
  await button(dialog, "Remove").click();
  await expect(page.getByText("1–25 of 25")).toBeVisible();

  await page.getByLabel("Search by volume").fill("no such volume");
  await button(page, "Clear filters").click();
  await expect(rows(page, "Copy sets")).toHaveCount(25);

  await page.getByRole("tab", { name: "Properties" }).click();
  await button(page, "Change").click();
  await dialog.getByLabel("Description").fill(description);
  await dialog.getByLabel("After a suspension").selectOption("Hold");
  await button(dialog, "Save").click();
  await expect(rows(page, "Options").first()).toContainText("After a suspensionHold");
  await expect(page.getByRole("region", { name: "Properties" })).toContainText(description);

  await button(page, "Delete session").click();
  await button(dialog, "Delete session").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Sessions");
  await page.goto("/session?name=matched");
  await expect(page.getByText("There is no such session")).toBeVisible();
});

test("a storage system is removed, added again, moved, and its volume protected", async ({
  page,
  demo,
}) => {
  const { systems } = JSON.parse(await demo.sim("status", "--json"));
  const spare = systems.find(({ id }) => id.endsWith("SPARE"));
  const link = page.getByRole("link", { name: "DS8000 2107.SPARE" });
  const dialog = page.getByRole("dialog");
  await openAs(page, "admin", "/storage");

  await link.click();
  await button(page, "Remove").click();
  await button(dialog, "Remove").click();
  await expect(rows(page, "Storage systems")).toHaveCount(3);

  await button(page, "Add storage system").click();
  await dialog.getByLabel("Host name").fill(spare.host);
  await dialog.getByLabel("Port").fill(String(spare.port));
  await dialog.getByLabel("User name").fill(spare.username);
  await dialog.getByLabel("Password").fill("not the password");
  await button(dialog, "Add").click();
  await expect(dialog.getByRole("alert")).toContainText("password");
  await dialog.getByLabel("Password").fill(spare.password);
  await button(dialog, "Add").click();
  await expect(rows(page, "Storage systems").filter({ has: link })).toContainText("Connected");

  await link.click();
  await button(page, "Change connection").click();
  await button(dialog, "Save").click();
  await button(page, "Set location").click();
  await dialog.getByLabel("Location").fill("Far");
  await button(dialog, "Save").click();
  await expect(page.getByRole("region", { name: "System" }).first()).toContainText("LocationFar");

  await rows(page, "LSS list").getByRole("link").click();
  await page.getByLabel("Select DS8000:2107.SPARE:VOL:1003").check();
  await button(page, "Protect").click();
  await page.getByRole("combobox", { name: "Use" }).selectOption("Protected");
  await expect(rows(page, "Volumes")).toHaveText([/VOL:1003.*Protected/]);
});

test("a group gives its role to its members", async ({ page, admin }) => {
  await call(admin, "access.users.create", { name: "trainee", password: "a long password" });
  await openAs(page, "admin", "/users?tab=groups");
  const dialog = page.getByRole("dialog");
  await button(page, "Add group").click();
  await dialog.getByLabel("Group name").fill("watchers");
  await dialog.getByRole("checkbox", { name: "trainee" }).check();
  await button(dialog, "Add group").click();
  await page.getByRole("tab", { name: "Users" }).click();
  const trainee = rows(page, "Users").filter({ hasText: "trainee" });
  await expect(trainee).toContainText("Monitor through a group");

  await page.getByRole("tab", { name: "Roles" }).click();
  await button(page, "Revoke watchers").click();
  await button(dialog, "Revoke").click();
  await page.getByRole("tab", { name: "Users" }).click();
  await expect(trainee).toContainText("No role");
});
