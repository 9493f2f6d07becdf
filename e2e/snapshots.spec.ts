import { namedSystems } from "@/test/support/named-estate";
import { call, createNamedSession, run } from "./support/api";
import { button, commands, expectAccessible, expectFacts, openAs, rows } from "./support/console";
import { expect, test } from "./support/fixtures";

test.use({
  estate: { systems: namedSystems({ xiv: ["vms", "tight"] }).slice(0, 1) },
});

test("snapshot groups are made, changed, restored from and deleted", async ({
  page,
  admin,
  demo,
}) => {
  const volumes = (await createNamedSession(admin, "vms", "snap", "xiv")).map(({ H1 }) => H1);
  const [dialog, groups] = [page.getByRole("dialog"), rows(page, "Snapshot groups")];
  async function choose(group, action) {
    await button(page, `Actions for ${group}`).click();
    await page.getByRole("menuitem", { name: action, exact: true }).click();
  }
  async function confirm(label, typing?) {
    if (typing) {
      await expect(button(dialog, label)).toBeDisabled();
      await dialog.getByLabel("to confirm").fill(typing);
    }
    await button(dialog, label).click();
    await expect(dialog).toContainText("IWNR1026I");
    await button(dialog, "Close").click();
  }
  async function writeSome() {
    await demo.sim("write", ...volumes);
    await demo.sim("quiesce");
    return demo.sim("verify", ...volumes);
  }
  const atSnapshot = await writeSome();

  await openAs(page, "admin", "/session?name=vms");
  await button(commands(page), "Create Snapshot").click();
  await dialog.getByLabel("Name").fill("before/patch");
  await button(dialog, "Create Snapshot").click();
  await expect(dialog.getByLabel("Name")).toHaveAccessibleDescription(/It has "\/"/);
  await dialog.getByLabel("Name").fill("before patch");
  await dialog.getByLabel("Deletion priority").selectOption("4");
  await button(dialog, "Create Snapshot").click();
  await expect(groups).toHaveText([/before patch2 snapshots.*4 \(deleted first\)Locked/]);
  await expectFacts(page, { State: "Target Available", Recoverable: "Yes" });

  expect(await writeSome()).not.toBe(atSnapshot);
  await run(admin, "vms", "create_snapshot");
  await choose("vms.snap_group_00001", "Rename");
  await dialog.getByLabel("New name").fill("test");
  await button(dialog, "Rename").click();
  await choose("test", "Unlock");
  await expect(dialog).toContainText("marked as modified for good");
  await confirm("Unlock");
  await expect(groups.first()).toHaveText(/^test.*UnlockedModified/);

  await button(page, "Actions for test").click();
  await expect(page.getByRole("menuitem", { name: "It is unlocked already" })).toBeDisabled();
  await page.keyboard.press("Escape");
  await expectAccessible(page);
  await button(groups.first(), "2 snapshots").click();
  await expect(rows(page, "Snapshots")).toContainText(["vms_h1", "vms_h2"]);
  await button(dialog, "Close").click();

  await button(commands(page), "Restore").click();
  await expect(dialog).toContainText("H1 goes back to test");
  await dialog.getByLabel("Restore from").press("ArrowDown");
  await expect(dialog).toContainText("H1 goes back to before patch");
  await expect(dialog.getByLabel("Restore from")).toBeFocused();
  await expectAccessible(page);
  await confirm("Restore", "vms");
  expect(await demo.sim("verify", ...volumes)).toBe(atSnapshot);

  await choose("test", "Restore from another group");
  await expect(dialog).toContainText("It will hold the data of before patch");
  await confirm("Restore from another group", "vms");

  await choose("test", "Delete");
  await expect(dialog).toContainText("will be lost for good");
  await dialog.getByLabel("to confirm").fill("vms");
  await call(admin, "snapshots.run", { session: "vms", group: "test", action: "overwrite" });
  await button(dialog, "Delete").click();
  await expect(dialog).toContainText("nothing was done");
  await button(dialog, "Review again").click();
  await confirm("Delete", "vms");
  await expect(groups).toHaveCount(1);
});

test("a monitor sees the array delete a group for space", async ({ page, admin, demo }) => {
  const volumes = (await createNamedSession(admin, "tight", "snap", "xiv")).map(({ H1 }) => H1);
  await run(admin, "tight", "create_snapshot");
  await openAs(page, "monitor", "/session?name=tight");
  await expect(rows(page, "Snapshot groups")).toHaveCount(1);
  await expect(page.getByRole("button", { name: /^Actions for/ })).toHaveCount(0);

  await demo.sim("write", ...volumes);
  await expect(page.getByText("No snapshot groups yet")).toBeVisible();
  await expect(page.getByText(/Lost from the array.*tight.snap_group_00001/)).toBeVisible();
  await expectFacts(page, { Recoverable: "No" });
});
