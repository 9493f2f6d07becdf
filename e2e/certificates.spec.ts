import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:tls";
import { samplePath } from "@/test/support/certificate-files";
import { authority, issue, showing } from "@/test/support/pki";
import { button, expectAccessible, openAs, rows } from "./support/console";
import { NORTH } from "./support/estate";
import { expect, test } from "./support/fixtures";

const fileOf = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

test("a bad file is explained, and a key store's CAs are trusted after a look", async ({
  page,
}) => {
  await openAs(page, "admin", "/certificates");
  await button(page, "Import certificates").click();
  const dialog = page.getByRole("dialog");
  const chooser = dialog.getByLabel("Choose a certificate file");
  await chooser.setInputFiles(fileOf("cut.pem", issue("cut").cert.slice(0, 400)));
  await expect(dialog.getByRole("alert")).toContainText("The file is cut short");
  await chooser.setInputFiles(fileOf("huge.pem", "x".repeat(1024 * 1024 + 1)));
  await expect(dialog.getByRole("alert")).toContainText("larger than 1 MiB");

  await chooser.setInputFiles(samplePath("keytool.p12"));
  const password = dialog.getByLabel("Password");
  await password.fill("wrong");
  await password.press("Enter");
  await expect(dialog.getByRole("alert")).toContainText("The password does not open the file");
  await password.fill("changeit");
  await password.press("Enter");
  await expect(dialog).toContainText("has a weak key (EC 192)");
  await expect(dialog).toContainText("Left out: not a CA");
  await expectAccessible(page);
  await dialog.getByLabel("Test Weak Root").uncheck();
  await button(dialog, "Trust 2 certificates").click();
  await expect(rows(page, "Trusted authorities")).toHaveCount(2);

  await button(page, "Remove Test EC Issuer").click();
  await button(dialog, "Remove").click();
  await expect(rows(page, "Trusted authorities")).toHaveText([/Test RSA Root/]);
});

test("a host's CA is trusted from a failed test, and the Overview warns of its expiry", async ({
  page,
}) => {
  const root = authority("Sysplex CA", { days: [-1, 20] });
  const host = createServer(showing(issue("plex", { by: root }), root), (socket) =>
    socket.on("error", () => undefined).resume(),
  );
  await once(host.listen(0, "127.0.0.1").unref(), "listening");
  await openAs(page, "admin", "/certificates?tab=test");
  await page.getByLabel("Host name or address").fill("127.0.0.1");
  await page.getByLabel("Port", { exact: true }).fill(String(host.address().port));
  await button(page, "Test").click();
  await expect(page.getByRole("row", { name: /^Certificate Failed/ })).toContainText("not trusted");
  await expectAccessible(page);
  await button(page, "Trust it").click();
  await button(page, "Trust and test again").click();
  await expect(page.getByRole("row", { name: /^Certificate Passed/ })).toBeVisible();
  host.close();

  await page.goto("/");
  await expect(page.getByText("Certificates need attention")).toBeVisible();
  await page.getByRole("link", { name: "Open Certificates" }).click();
  await button(page, "Remove Sysplex CA").click();
  await button(page.getByRole("dialog"), "Remove").click();
  await expect(page.getByText("Certificates need attention")).toBeHidden();

  await page.goto(`/system?id=${NORTH}`);
  await button(page, "Test connection").click();
  await expect(page.getByRole("row", { name: /^Sign-in Passed/ }).first()).toBeVisible();
});

test("a request's answer is installed, and another certificate is not", async ({ page }) => {
  await openAs(page, "admin", "/certificates?tab=client");
  await button(page, "Make a request").click();
  await page.getByLabel("Key", { exact: true }).selectOption("2048");
  await button(page, "Make the request").click();
  const request = await page.getByText("BEGIN CERTIFICATE REQUEST").textContent();

  const by = authority("Corporate CA");
  const dialog = page.getByRole("dialog");
  const install = async (wanted) => {
    const chain = issue("Lockstep", { by, ...wanted }).cert + by.cert;
    await dialog.getByLabel("Choose a").setInputFiles(fileOf("answer.pem", chain));
    await button(dialog, "Install").click();
  };
  await button(page, "Install certificate").click();
  await install({});
  await expect(dialog.getByRole("alert")).toContainText("does not match the certificate");
  await install({ request });
  await expect(page.getByRole("list", { name: "The chain in use" })).toContainText("Corporate CA");
  await expect(page.getByText("BEGIN CERTIFICATE REQUEST")).toBeHidden();

  await button(page, "Remove").click();
  await button(dialog, "Remove").click();
  await expect(page.getByText("No client certificate")).toBeVisible();
});

test("the z/OS guide checks its form, and writes a job and a policy", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400 .*zosGuide/);
  await openAs(page, "monitor", "/certificates?tab=zos");
  await expect(page.getByRole("tab", { name: "Test connection" })).toHaveCount(0);
  await page.getByLabel("Host name").fill("plex1.example");
  await page.getByLabel("user ID").fill("ninechars");
  await button(page, "Write the set-up").click();
  await expect(page.getByLabel("user ID")).toHaveAccessibleDescription(/Use 1 to 8/);

  await page.getByLabel("user ID").fill("lockusr");
  await page.getByText("Names, labels and mutual TLS").click();
  await page.getByLabel("Organization").fill("<b>O'Neill");
  await page.getByLabel("z/OS release").selectOption("V2R1");
  await button(page, "Write the set-up").click();
  const job = page.getByRole("region", { name: "RACF job" });
  await expect(job).toContainText("O('<b>O''Neill')");
  await expect(page.getByRole("region", { name: "AT-TLS policy" })).not.toContainText("TLSv1.3");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(job, "Download").click(),
  ]);
  expect(await readFile(await download.path(), "utf8")).toBe(
    await job.locator("pre").textContent(),
  );
});
