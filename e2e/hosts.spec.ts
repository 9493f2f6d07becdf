import { call, createSession, run } from "./support/api";
import { button, diagram, expectAccessible, openAs, rows, runCommand } from "./support/console";
import { HOSTS_ESTATE } from "./support/estate";
import { expect, test } from "./support/fixtures";

test.use({ estate: HOSTS_ESTATE });

test("an administrator adds a host, trusts its CA, and swaps it", async ({ page, admin, demo }) => {
  const [plex] = JSON.parse(await demo.sim("status", "--json")).hosts;
  const [{ fingerprint }] = await call(admin, "certificates.trusted.list");
  await call(admin, "hosts.remove", { id: (await call(admin, "hosts.list")).rows[0].id });
  await call(admin, "certificates.trusted.remove", { certificate: fingerprint });

  await openAs(page, "admin", "/hosts");
  await button(page, "Add host").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Address").fill(plex.host);
  await dialog.getByLabel("Port").fill(String(plex.port));
  await dialog.getByLabel("User name").fill(plex.username);
  await dialog.getByLabel("Password").fill(plex.password);
  await button(dialog, "Add").click();
  await expect(button(dialog, "Add anyway")).toBeVisible();
  await button(dialog, "Trust it").click();
  await expect(dialog.last()).toContainText(fingerprint);
  await button(page, "Trust and test again").click();
  await expect(page.getByText("signed in to PLEX1")).toBeVisible();
  await button(dialog, "Add").click();
  await expect(rows(page, "Hosts")).toContainText([/PLEX1.*Connected.*SYSA, SYSB and SYSC/]);
  await expectAccessible(page);

  await createSession(admin, { name: "plex", type: "hs", lss: "10" });
  await run(admin, "plex", "start_h1:h2", "Prepared");
  await page.goto("/session?name=plex");
  await expect(rows(page, "Members")).toContainText(["Ready", "Ready", "Ready"]);
  await expectAccessible(page);
  await runCommand(page, "HyperSwap", { typing: "plex" });
  await expect(page.getByRole("region", { name: "Latest command" })).toContainText(
    /Planned; writes paused for \d/,
  );
  await expect(diagram(page)).toContainText("H2 (active host)");
});
