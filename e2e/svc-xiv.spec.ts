import { call } from "./support/api";
import { button, expectAccessible, openAs, rows } from "./support/console";
import { SVC_NORTH, SVC_SOUTH, SVC_SPARE, SVC_XIV_ESTATE } from "./support/estate";
import { expect, test } from "./support/fixtures";

test.use({ estate: SVC_XIV_ESTATE });

const simulated = async (demo, wanted) =>
  JSON.parse(await demo.sim("status", "--json")).systems.find(({ id }) => id === wanted);

test("a system is added with its host key pinned, and a new key is accepted", async ({
  page,
  demo,
  admin,
}) => {
  const id = SVC_SPARE;
  const spare = await simulated(demo, id);
  const { connection } = await call(admin, "storage.systems.get", { id });
  await call(admin, "storage.connections.remove", { id: connection.id });
  const dialog = page.getByRole("dialog");
  await openAs(page, "admin", "/storage");

  await button(page, "Add storage system").click();
  await dialog.getByLabel("Connection").selectOption("svc");
  await expect(dialog.getByLabel("Port")).toHaveValue("22");
  await dialog.getByLabel("Host name").fill(spare.host);
  await dialog.getByLabel("Port").fill(String(spare.port));
  await dialog.getByLabel("User name").fill(spare.username);
  await dialog.getByLabel("Sign in with").selectOption("key");
  const keyFile = dialog.getByLabel("Private key file");
  const buffer = Buffer.from("ssh-ed25519 AAAAC3NzaC1lZDI1NTE5");
  await keyFile.setInputFiles({ name: "id_ed25519.pub", mimeType: "text/plain", buffer });
  await button(dialog, "Next").click();
  await expect(dialog.getByRole("status").first()).toContainText(spare.fingerprint);
  await dialog.getByLabel("This is the system’s own host key").check();
  await button(dialog, "Trust and add").click();
  await expect(keyFile).toHaveAccessibleDescription(/holds a public key/);
  await expectAccessible(page);

  await dialog.getByLabel("Sign in with").selectOption("password");
  await dialog.getByLabel("Password", { exact: true }).fill(spare.password);
  await button(dialog, "Trust and add").click();
  await page.getByRole("link", { name: "SVC SVCSPARE" }).click();
  const panel = page.getByRole("region", { name: "Connection" });
  await expect(panel).toContainText(spare.fingerprint);
  await expect(page.getByText("FlashCopy only")).toBeVisible();

  await demo.sim("change-identity", id);
  const { fingerprint } = await simulated(demo, id);
  await expect(panel).toContainText("Identity changed");
  await button(page, "Review the new host key").click();
  await expect(dialog).toContainText(fingerprint);
  await dialog.getByLabel("This is the system’s own host key").check();
  await button(dialog, "Trust and reconnect").click();
  await expect(panel).toContainText("Connected");
  await expect(panel).toContainText(fingerprint);
});

test("the wizard matches volumes by name, and the tabs show the names", async ({
  page,
  admin,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400 .*copySets\.match/);
  await call(admin, "sessions.create", { name: "by-name", type: "gmfofbsvc" });
  await openAs(page, "admin", "/session?name=by-name");
  const dialog = page.getByRole("dialog");

  await button(page, "Add copy sets").click();
  await dialog.getByLabel("Storage system").first().selectOption(SVC_NORTH);
  await dialog.getByLabel("Storage system").last().selectOption(SVC_SOUTH);
  await dialog.getByLabel("H1 volume names").fill("wiki_*");
  await dialog.getByLabel("H2 I/O group").selectOption("STORWIZE-V7000:IOGROUP:V7KSOUTH:1");
  await dialog.getByLabel("H2 volume names").fill("DR_wiki_*");
  await button(dialog, "Match").click();
  await expect(dialog.getByLabel("H2 volume names")).toHaveAccessibleDescription(/fits no volume/);
  await dialog.getByLabel("H2 volume names").fill("dr_wiki_*");
  await button(dialog, "Match").click();
  await button(dialog, "Add 2 copy sets").click();
  const pairs = [/wiki_data.*dr_wiki_data/, /wiki_log.*dr_wiki_log/];
  await expect(rows(page, "Copy sets")).toHaveText(pairs);

  await page.getByRole("tab", { name: "Pairs" }).click();
  // The tab that is leaving has a box of the same name.
  await expect(rows(page, "Pairs")).toHaveText(pairs);
  await page.getByLabel("Search by volume").fill("wiki_log");
  await expect(rows(page, "Pairs")).toHaveText(pairs.slice(1));
});
