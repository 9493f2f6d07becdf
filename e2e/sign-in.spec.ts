import { TOTP } from "otpauth";
import { call, signInAs } from "./support/api";
import { button, rows, signIn } from "./support/console";
import { PASSWORD } from "./support/demo";
import { expect, test } from "./support/fixtures";

test("an administrator adds an authenticator, signs in with it, and is the second person", async ({
  page,
  admin,
}) => {
  await call(admin, "access.users.create", { name: "deputy", password: PASSWORD, role: "admin" });
  await signInAs(page.request, "deputy");
  await page.goto("/account");
  const dialog = page.getByRole("dialog");
  await button(page, "Set up").click();
  await dialog.getByLabel("Your password").fill(PASSWORD);
  await button(dialog, "Next").click();
  const secret = await dialog.locator("code").innerText();
  await dialog.getByRole("textbox", { name: "Code" }).fill(new TOTP({ secret }).generate());
  await button(dialog, "Turn on").click();
  const [recoveryCode] = (await dialog.locator("pre").innerText()).split("\n");

  await call(page.request, "auth.signOut");
  await page.goto("/approvals");
  await signIn(page, "deputy");
  await page.getByLabel("Code").fill(recoveryCode);
  await button(page, "Sign in").click();

  await button(page, "Turn on").click();
  await button(dialog, "Turn on").click();
  await expect(page.getByText("Dual control is on", { exact: true })).toBeVisible();
  await expect(call(admin, "approvals.setDualControl", { isOn: false })).rejects.toThrow("second");
  await button(rows(page, "Requests"), "Review request 1").click();
  await dialog.getByLabel("Comment").fill("Not before the audit");
  await expect(button(dialog, "Approve and run")).toBeDisabled();
  await button(dialog, "Reject").click();
  await expect
    .poll(() => call(admin, "approvals.get", { id: 1 }))
    .toMatchObject({ state: "Rejected", outcome: "Not before the audit" });
  await expect(call(admin, "approvals.setDualControl", { isOn: false })).rejects.toThrow("second");
  await button(rows(page, "Requests"), "Review request 2").click();
  await button(dialog, "Approve and run").click();
  await expect(page.getByText("Dual control is off", { exact: true })).toBeVisible();
  await call(admin, "access.users.remove", { name: "deputy" });
});
