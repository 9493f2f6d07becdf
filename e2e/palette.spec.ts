import { call, createSession } from "./support/api";
import { button, expectAccessible, openAs, rows } from "./support/console";
import { expect, test } from "./support/fixtures";

test("the palette finds a session, a volume, a runbook and a page", async ({ page, admin }) => {
  await createSession(admin, { name: "sought", type: "mmsd", lss: "1B" });
  await call(admin, "sessions.create", { name: "long sought", type: "fc" });
  const stages = [{ name: "Ask", steps: [{ do: "pause", text: "Ask them." }] }];
  await call(admin, "runbooks.create", { name: "Sought by all", stages });
  await openAs(page, "monitor", "/events");
  const field = page.getByRole("combobox", { name: "Search" });
  const options = page.getByRole("listbox").getByRole("option");
  const heading = page.getByRole("heading", { level: 1 });

  await button(page, "Search").click();
  await field.fill("users");
  await expect(page.getByRole("dialog")).toContainText("Nothing matches");
  await field.fill("SOUGHT");
  await expect(options).toHaveText([/^sought Defined/, /^long sought/, /^Sought by all/]);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(button(page, "Search")).toBeFocused();

  await page.keyboard.press("Control+k");
  await field.fill("south 1b02");
  await expect(options).toHaveText([/SOUTH:VOL:1B02.* in sought$/]);
  await options.click();
  await expect(rows(page, "Volumes")).toHaveText([/SOUTH:VOL:1B02.*H2 in sought/]);

  await page.keyboard.press("Meta+k");
  await field.fill("sought");
  await expect(options).toHaveCount(3);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await expect(heading).toHaveText("Sought by all");

  // Enter comes before the answer, while what "sought" found is still listed.
  await page.keyboard.press("Control+k");
  await field.fill("sought");
  await expect(options).toHaveCount(3);
  await page.keyboard.type(" long\n");
  await expect(heading).toHaveText("long sought");

  await page.keyboard.press("Control+k");
  await page.keyboard.type("standby\n");
  await expect(heading).toHaveText("Servers");
  await expect(page.getByRole("main")).toBeFocused();
  await call(admin, "runbooks.remove", { name: "Sought by all" });
});
