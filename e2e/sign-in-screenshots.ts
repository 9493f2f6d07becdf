/** Pictures of the account, approvals, audit and directory views: `npm run screenshots`. */
import { call, createSession, signInAs } from "./support/api";
import { button, commands, expectAccessible } from "./support/console";
import { PASSWORD } from "./support/demo";
import { test } from "./support/fixtures";
import { shoot } from "./support/shoot";

test("sign-in screenshots", async ({ page, admin }) => {
  const dialog = page.getByRole("dialog");
  async function picture(name, shows) {
    await page.getByText(shows).first().waitFor();
    await expectAccessible(page);
    await shoot(page, name);
  }
  await call(admin, "access.users.create", { name: "deputy", password: PASSWORD, role: "admin" });
  await call(admin, "account.tokens.create", { name: "nightly flash", days: 90 });
  await createSession(admin, { name: "claims", type: "mmfofb", lss: "1F" });
  await signInAs(page.request, "admin");

  await page.goto("/account");
  await picture("account", "nightly flash");
  await button(page, "Set up").click();
  await dialog.getByLabel("Your password").fill(PASSWORD);
  await button(dialog, "Next").click();
  await picture("authenticator", "type the key");

  await page.goto("/events");
  await button(page, "Verify the log").click();
  await button(dialog, "Verify").click();
  await picture("verify-log", "unbroken");

  await page.goto("/users?tab=directory");
  await button(page, "Set up").click();
  await picture("directory", "Group filter");

  await call(admin, "approvals.setDualControl", { isOn: true });
  await page.goto("/session?name=claims");
  await button(commands(page), "Start H1->H2").click();
  await dialog.getByLabel("to confirm").fill("claims");
  await button(dialog, "Start H1->H2").click();
  await picture("command-held", "Waiting for approval");
  await signInAs(page.request, "deputy");
  await page.goto("/approvals");
  await picture("approvals", "Review");
  await page.getByRole("button", { name: "Review request" }).first().click();
  await picture("request", "Approve and run");

  await call(admin, "approvals.setDualControl", { isOn: false }).catch(() => undefined);
  const [{ id }] = (await call(admin, "approvals.list")).rows;
  await call(page.request, "approvals.approve", { id });
});
