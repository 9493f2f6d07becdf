import { createSession, run, signInAs } from "./support/api";
import { button, commands, expectFacts } from "./support/console";
import { PASSWORD } from "./support/demo";
import { expect, test } from "./support/fixtures";

const MOST_STOPS = 60;

async function tabTo(page, target) {
  await expect(target).toBeVisible();
  for (let stop = 0; stop < MOST_STOPS; stop++) {
    if (await target.evaluate((element) => element === document.activeElement)) break;
    await page.keyboard.press("Tab");
  }
  await expect(target).toBeFocused();
  await expect(target).toHaveCSS("outline-style", "solid");
}

async function press(page, target) {
  await tabTo(page, target);
  await page.keyboard.press("Enter");
}

test("a whole failover needs no mouse", async ({ page, request }) => {
  await signInAs(request, "operator");
  await createSession(request, { name: "keys", type: "mmfofb", lss: "12" });
  await run(request, "keys", "start_h1:h2", "Prepared");
  const dialog = page.getByRole("dialog");
  async function closeWhenDone(command) {
    await expect(dialog).toContainText(`${command} has completed`);
    await expect(button(dialog, "Close")).toBeFocused();
    await page.keyboard.press("Enter");
    // The command's own button has gone, so the focus goes to where the next one is.
    await expect(commands(page)).toBeFocused();
  }

  await page.goto("/");
  await expect(page.getByLabel("User name")).toBeFocused();
  await page.keyboard.type("operator");
  await page.keyboard.press("Tab");
  await page.keyboard.type(`${PASSWORD}\n`);
  await expect(button(page, "Search")).toBeVisible();
  await page.keyboard.press("Control+k");
  await page.keyboard.type("keys\n");

  await press(page, button(commands(page), "Suspend"));
  await press(page, button(dialog, "Suspend"));
  await closeWhenDone("Suspend");

  await press(page, button(commands(page), "Recover"));
  await expect(dialog.getByLabel("to confirm")).toBeFocused();
  await page.keyboard.type("keys\n");
  await closeWhenDone("Recover");
  await expectFacts(page, { State: "Target Available", Recoverable: "Yes" });
});
