import { call, createSession, run } from "./support/api";
import { button, openAs, settled } from "./support/console";
import { HOSTS_ESTATE } from "./support/estate";
import { expect, test } from "./support/fixtures";
import { shoot } from "./support/shoot";

test.use({ estate: HOSTS_ESTATE });

test("hosts and HyperSwap", async ({ page, admin, demo }) => {
  async function picture(name, path) {
    await page.goto(path);
    await settled(page);
    await shoot(page, name);
  }
  const isReady = async () =>
    !(await call(admin, "sessions.get", { name: "plex" })).hyperSwap.obstacle;
  await createSession(admin, { name: "plex", type: "hs", lss: "10" });
  await createSession(admin, { name: "metro", type: "mmfofb", lss: "11" });
  await run(admin, "plex", "start_h1:h2", "Prepared");
  await expect.poll(isReady).toBe(true);
  await openAs(page, "admin", "/hosts");
  await picture("hosts", "/hosts");
  await picture("swap-ready", "/session?name=plex");
  await demo.sim("fail-member", "PLEX1", "SYSC", "--at", "swap");
  await run(admin, "plex", "hyperswap");
  await picture("swap-done", "/session?name=plex&tab=timeline");
  await picture("swap-lab", "/lab");
  await page.goto("/session?name=metro&tab=properties");
  await page.getByRole("table", { name: "Open-systems hosts" }).scrollIntoViewIfNeeded();
  await shoot(page, "swap-properties");

  const [{ fingerprint }] = await call(admin, "certificates.trusted.list");
  await call(admin, "certificates.trusted.remove", { certificate: fingerprint });
  await page.goto("/hosts");
  await page
    .getByRole("table", { name: "Hosts" })
    .getByRole("button", { name: /^Change/ })
    .click();
  await button(page, "Test connection").click();
  await button(page, "Trust it").waitFor();
  await shoot(page, "host-untrusted");
});
