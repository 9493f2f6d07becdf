/** Pictures of the pages that differ for SVC and XIV systems. */
import { call } from "./support/api";
import { button, openAs, settled } from "./support/console";
import { SVC_NORTH, SVC_SOUTH, SVC_SPARE, SVC_XIV_ESTATE, XIV_NORTH } from "./support/estate";
import { test } from "./support/fixtures";
import { shoot } from "./support/shoot";

test.use({ estate: SVC_XIV_ESTATE });

test("screenshots of SVC and XIV systems", async ({ page, admin, demo }) => {
  test.setTimeout(600_000);
  const dialog = page.getByRole("dialog");
  async function look(name, path?) {
    if (path) await page.goto(path);
    await settled(page);
    await shoot(page, `svc-xiv-${name}`);
  }
  await demo.sim("change-identity", SVC_SPARE);
  await call(admin, "sessions.create", { name: "wiki", type: "mmfofb" });

  await openAs(page, "admin", "/session?name=wiki");
  await button(page, "Add copy sets").click();
  await dialog.getByLabel("Storage system").first().selectOption(SVC_NORTH);
  await dialog.getByLabel("Storage system").last().selectOption(SVC_SOUTH);
  await dialog.getByLabel("H1 volume names").fill("wiki_*");
  await dialog.getByLabel("H2 volume names").fill("dr_wiki_*");
  await look("match");
  await button(dialog, "Match").click();
  await button(dialog, "Add 2 copy sets").waitFor();
  await look("review");
  await button(dialog, "Add 2 copy sets").click();
  await dialog.waitFor({ state: "hidden" });
  await page.goto("/session?name=wiki&tab=pairs");
  await page.getByText("dr_wiki_log").scrollIntoViewIfNeeded();
  await look("pairs");

  await look("volumes", "/volumes");
  await look("system", `/system?id=${XIV_NORTH}`);
  await page.goto(`/system?id=${SVC_SPARE}`);
  await button(page, "Review the new host key").waitFor();
  await look("identity-changed");
  await button(page, "Review the new host key").click();
  await dialog.getByText("In place of").waitFor();
  await look("accept");

  await look("storage", "/storage");
  const { systems } = JSON.parse(await demo.sim("status", "--json"));
  const { host, port, username } = systems.find(({ id }) => id === SVC_NORTH);
  await button(page, "Add storage system").click();
  await dialog.getByLabel("Connection").selectOption("svc");
  await dialog.getByLabel("Host name").fill(host);
  await dialog.getByLabel("Port").fill(String(port));
  await dialog.getByLabel("User name").fill(username);
  await dialog.getByLabel("Sign in with").selectOption("key");
  const key = { name: "id_rsa", mimeType: "text/plain", buffer: Buffer.from("never sent") };
  await dialog.getByLabel("Private key file").setInputFiles(key);
  await button(dialog, "Next").click();
  await button(dialog, "Trust and add").waitFor();
  await look("add-system");
});
