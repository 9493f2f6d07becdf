import { run } from "./support/api";
import { button, expectAccessible, expectFacts, runCommand, signIn } from "./support/console";
import { expect, testWhenEmpty as test } from "./support/fixtures";

test("an empty installation leads from adding arrays to a running session", async ({
  page,
  demo,
}) => {
  const { systems } = JSON.parse(await demo.sim("status", "--json"));
  const dialog = page.getByRole("dialog");
  const steps = page.getByRole("region", { name: "Start a first copy" });
  const next = steps.locator("[aria-current=step]");
  const overview = page.getByRole("navigation").getByRole("link", { name: "Overview" });

  await page.goto("/");
  await signIn(page, "admin");
  await expect(next).toContainText("Add your storage systems");
  for (const { host, port, username, password, site } of systems.slice(0, 2)) {
    await button(steps, "Add storage system").click();
    await dialog.getByLabel("Host name").fill(host);
    await dialog.getByLabel("Port").fill(String(port));
    await dialog.getByLabel("User name").fill(username);
    await dialog.getByLabel("Password").fill(password);
    await dialog.getByLabel("Location").fill(site);
    await button(dialog, "Add").click();
    await expect(dialog).toBeHidden();
  }
  await expect(steps).toContainText("2 systems so far");
  await expectAccessible(page);

  await next.getByRole("link", { name: "New session" }).click();
  await page.getByRole("radio", { name: "Metro Mirror Failover/Failback", exact: true }).check();
  await button(page, "Next").click();
  await page.getByLabel("Name", { exact: true }).fill("first");
  await button(page, "Create session").click();
  await expectFacts(page, { State: "Defined" });

  await overview.click();
  await next.getByRole("link", { name: "Add copy sets" }).click();
  await button(page, "Add copy sets").click();
  for (const site of [1, 2]) {
    const fields = dialog.getByRole("group", { name: `Site ${site}` });
    await fields.getByLabel("Storage system").selectOption(systems[site - 1].id);
    await fields.getByLabel("volumes or LSSs").fill("1C00-1C01");
  }
  await button(dialog, "Match").click();
  await button(dialog, "Add 2 copy sets").click();

  await overview.click();
  await next.getByRole("link", { name: "Open the session" }).click();
  await runCommand(page, "Start H1->H2", { typing: "first" });
  await expectFacts(page, { State: "Prepared", Recoverable: "Yes" });
  await overview.click();
  await expect(page.getByText("No session needs attention")).toBeVisible();
  await expect(steps).toBeHidden();
  await run(page.request, "first", "terminate", "Defined");
});
