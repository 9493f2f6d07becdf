import { call, createSession, run } from "./support/api";
import { button, expectFacts, openAs, rows } from "./support/console";
import { FAR } from "./support/estate";
import { expect, test } from "./support/fixtures";

test("an operator takes over a mirror, reads its findings and exports it", async ({
  page,
  admin,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400 .*sessions\.script/);
  await createSession(admin, { name: "left", type: "mmfofb", lss: "23" });
  await run(admin, "left", "start_h1:h2", "Prepared");
  const { rows: sets } = await call(admin, "copySets.list", { session: "left" });
  const h1s = sets.map(({ h1 }) => h1);
  await call(admin, "copySets.remove", { session: "left", h1s, keepOnHardware: true });
  await call(admin, "sessions.remove", { name: "left" });
  const dialog = page.getByRole("dialog");

  await openAs(page, "operator", "/discovery?search=LSS 23");
  const found = rows(page, "Replication outside sessions");
  await expect(found).toContainText(/Running.*LSS 23 to 23.*Metro Mirror.*4 copy sets/);
  await found.getByRole("checkbox").check();
  await button(page, "Take over").click();
  await dialog.getByLabel("Session name").fill("test ledger");
  await expect(dialog).toContainText(/csmcli adoptrepl -id \w+ -cptype mmfofb "test ledger"/);
  await button(dialog, "Take over").click();
  await expectFacts(page, { State: "Prepared", Recoverable: "Yes" });

  await page.getByRole("button", { name: /^Nothing blocks recovery/ }).click();
  await expect(page.getByRole("list", { name: "Findings" })).toContainText("A single path");
  await button(page, "Suspend").click();
  await expect(dialog).toContainText('csmcli cmdsess -action suspend "test ledger"');
  await button(dialog, "Cancel").click();

  await button(page, "Export script").click();
  await dialog.getByLabel("SOUTH").fill(FAR);
  await dialog.getByLabel("Replace").fill("tset");
  await dialog.getByLabel("With").fill("prod");
  await button(dialog, "Write script").click();
  await expect(dialog.getByRole("alert")).toContainText("none of the exported sessions has it");
  await dialog.getByLabel("Replace").fill("test");
  await button(dialog, "Write script").click();
  await expect(dialog).toContainText('-h2 DS8000:2107.FAR01:VOL:2300 -count 4 "prod ledger"');

  await page.goto("/");
  const onePath = page.getByRole("listitem").filter({ hasText: "A single path" });
  await expect(onePath).toContainText(/test ledger|and \d+ other/);
  await run(admin, "test ledger", "terminate", "Defined");
});
