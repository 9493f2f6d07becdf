import { readFile } from "node:fs/promises";
import { call, createSession, run } from "./support/api";
import { button, expectAccessible, openAs, rows } from "./support/console";
import { FAR, NORTH, SOUTH } from "./support/estate";
import { expect, test } from "./support/fixtures";

const SPARE = "DS8000:BOX:2107.SPARE";

test("an operator adds, changes and removes paths, and sees their health", async ({
  page,
  admin,
  demo,
}) => {
  await createSession(admin, { name: "routed", type: "mmfofb", lss: "22" });
  await run(admin, "routed", "start_h1:h2", "Prepared");
  await openAs(page, "operator", "/paths?search=LSS:22");
  const dialog = page.getByRole("dialog");
  const [used, spare] = ["SOUTH", "FAR01"].map((to) => rows(page, "Paths").filter({ hasText: to }));
  const press = (row, verb) => row.getByRole("button", { name: verb }).click();
  await expect(used).toContainText(/^Up.*I0010:I0010Chosen by Lockstep.*routed/);

  await press(used, "Remove");
  await button(dialog, "Remove path").click();
  await expect(dialog.getByRole("alert")).toContainText("carries 4 running pairs (routed)");
  await button(dialog, "Cancel").click();
  await press(used, "Change");
  await dialog.getByLabel("I0230:I0330").check();
  await button(dialog, "Save").click();
  await expect(used).toContainText("I0010:I0010I0230:I0330");

  await button(page, "Add path").click();
  for (const [end, system] of Object.entries({ Source: FAR, Target: NORTH })) {
    await dialog.getByLabel(`${end} system`).selectOption(system);
    await dialog.getByLabel(`${end} LSS`).selectOption({ label: "22 (FB)" });
  }
  await dialog.getByLabel("I0110:I0010").check();
  await button(dialog, "Add path").click();
  await expect(spare).toContainText(/^Up.*I0110:I0010/);

  await run(admin, "routed", "suspend", "Suspended");
  await expect(rows(page, "Paths").first()).toContainText(/^Missing.*I0010:I0010I0230:I0330routed/);
  try {
    await demo.sim("cut-link", FAR, NORTH, "--lss", "22");
    await expect(rows(page, "Paths").first()).toContainText(/^Down.*FAR01.*Failed/);
    await expectAccessible(page);
    await demo.sim("mute", FAR);
    await expect(spare).toContainText(/^UnknownThe source was last heard \d+ s ago/);
  } finally {
    await demo.sim("heal");
  }
  await expect(spare).toContainText(/^Up/);
  await press(spare, "Remove");
  await button(dialog, "Remove path").click();
  await expect(spare).toBeHidden();

  await openAs(page, "monitor", "/paths?search=routed");
  await expect(used).toBeVisible();
  await expect(page.getByRole("button", { name: /^(Add|Change|Remove) / })).toHaveCount(0);
});

test("an administrator imports, edits and exports port pairings", async ({ page }) => {
  await openAs(page, "admin", "/paths?tab=pairings");
  const dialog = page.getByRole("dialog");
  const pairings = rows(page, "Port pairings");
  await button(page, "Import CSV").click();
  const buffer = Buffer.from("2107.SPARE:2107.SOUTH;0x0010:0x0110\r\n2107.SPARE:2107.NORTH;0x0010");
  await dialog
    .getByLabel("Choose a CSV")
    .setInputFiles({ name: "portpairings.csv", mimeType: "text/csv", buffer });
  await expect(rows(page, "Lines of the file")).toContainText([/Line 2 has "0x0010"/, /New/]);
  await expectAccessible(page);
  await button(dialog, "Store 1 pairing").click();
  await expect(pairings).toContainText(["I0010:I0110"]);

  await button(page, "Add pairing").click();
  await dialog.getByLabel("First system").selectOption(SOUTH);
  await dialog.getByLabel("Second system").selectOption(SPARE);
  await expect(dialog).toContainText("This replaces their pairing, I0110:I0010.");
  await button(dialog, "Cancel").click();

  await pairings.getByRole("button", { name: "Change" }).click();
  await button(dialog, "Add port pair").click();
  await dialog.getByLabel("First port 2").fill("0x0230");
  await dialog.getByLabel("Second port 2").fill("eth0");
  await button(dialog, "Save").click();
  await expect(dialog.getByLabel("Second port 2")).toHaveAccessibleDescription(/is not a port/);
  await dialog.getByLabel("Second port 2").fill("i0330");
  await button(dialog, "Save").click();
  await expect(pairings).toContainText(["I0010:I0110I0230:I0330"]);

  const download = page.waitForEvent("download");
  await button(page, "Export CSV").click();
  expect(await readFile(await (await download).path(), "utf8")).toContain(
    "\n2107.SPARE:2107.SOUTH,0x0010:0x0110,0x0230:0x0330\n",
  );
  await pairings.getByRole("button", { name: "Remove" }).click();
  await button(dialog, "Remove pairing").click();
  await expect(page.getByText("No port pairings")).toBeVisible();
});

test("the demo's heartbeat is on, and Settings switches it", async ({ page, admin }) => {
  await openAs(page, "admin", "/settings");
  const panel = page.getByRole("region", { name: "Metro Mirror heartbeat" });
  await expect(panel).toContainText("stalls the hosts' writes");
  await expect(panel.getByRole("status")).toHaveText("On");
  for (const word of ["Off", "On"]) {
    const label = `Turn ${word.toLowerCase()}`;
    await button(panel, label).click();
    await button(page.getByRole("dialog"), label).click();
    await expect(panel.getByRole("status")).toHaveText(word);
    expect(await call(admin, "settings.get")).toEqual({ heartbeat: word === "On" });
  }
});
