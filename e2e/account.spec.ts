import { call } from "./support/api";
import { button, expectAccessible, openAs, signIn } from "./support/console";
import { PASSWORD } from "./support/demo";
import { expect, test } from "./support/fixtures";

async function choose(page, item) {
  await page.getByRole("button", { name: "Account" }).click();
  await page.getByRole("menu").getByText(item).click();
}

test("a user signs in at a link, changes their password, and signs out", async ({
  page,
  admin,
}) => {
  await call(admin, "access.users.create", {
    name: "auditor",
    password: PASSWORD,
    role: "monitor",
  });
  await page.goto("/events");
  await signIn(page, "auditor", "not the password");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("password");
  await expectAccessible(page);
  await signIn(page, "auditor");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Events");

  await choose(page, "Change password");
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Current password").fill("not the password");
  await dialog.getByLabel("New password").fill("a newer password");
  await dialog.getByLabel("Repeat it").fill("a newer password");
  await button(dialog, "Change password").click();
  await expect(dialog.getByLabel("Current password")).toHaveAttribute("aria-invalid", "true");
  await dialog.getByLabel("Current password").fill(PASSWORD);
  await button(dialog, "Change password").click();
  await expect(dialog).toBeHidden();

  await choose(page, "Sign out");
  await signIn(page, "auditor", "a newer password");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Overview");
});

test("a chosen theme outlasts a reload", async ({ page }) => {
  await openAs(page, "monitor", "/");
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await choose(page, "Dark");
  await page.reload();
  expect(await background()).not.toBe(light);
  await choose(page, "System");
  expect(await background()).toBe(light);
});

test("someone who is idle is warned, and a key keeps them signed in", async ({ page }) => {
  await page.clock.install();
  await openAs(page, "monitor", "/");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await page.clock.fastForward("27:00");
  const warning = page.getByText("You will soon be signed out");
  await expect(warning).toBeVisible();
  const reported = page.waitForResponse("**/auth.touch*");
  await page.keyboard.press("Shift");
  expect((await reported).ok()).toBe(true);
  await expect(warning).toBeHidden();
});
