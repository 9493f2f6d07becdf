import { once } from "node:events";
import { createServer } from "node:http";
import { call } from "./support/api";
import { button, expectAccessible, openAs, rows } from "./support/console";
import { expect, test } from "./support/fixtures";

test("an administrator adds a channel, tests it, narrows it and silences it", async ({ page }) => {
  let status = 500;
  const receiver = createServer((_request, response) => response.writeHead(status).end());
  await once(receiver.listen(0, "127.0.0.1").unref(), "listening");
  await openAs(page, "admin", "/alerts");
  const dialog = page.getByRole("dialog");
  const channel = rows(page, "Channels");

  await button(page, "Add channel").click();
  await dialog.getByLabel("Type").selectOption("Webhook");
  await dialog.getByLabel("Name").fill("pager");
  await dialog.getByLabel("URL").fill(`http://127.0.0.1:${receiver.address().port}/token`);
  await button(dialog, "Add channel").click();
  await expect(dialog.getByLabel("Signing secret")).toHaveAccessibleDescription(/required/);
  await dialog.getByLabel("Signing secret").fill("a-secret-of-some-length");
  await button(dialog, "Add channel").click();
  await button(page, "Send a test by pager").click();
  await expect(channel).toContainText(/Every alertFailed.*HTTP status 500/);

  status = 200;
  await button(page, "Change pager").click();
  await button(dialog, "Save").click();
  await button(page, "Send a test by pager").click();
  await expect(channel).toContainText("Delivered");

  await button(page, "Add rule").click();
  await dialog.getByLabel("Name").fill("trouble");
  await dialog.getByLabel("State change").uncheck();
  await button(dialog, "Add rule").click();
  await expect(rows(page, "Rules")).toContainText("troublepagerStatus change, RPO");

  await button(page, "Add window").click();
  await dialog.getByLabel("Name").fill("upgrade");
  await button(dialog, "Add window").click();
  await expect(page.getByText("The maintenance window upgrade is open")).toBeVisible();
  await expectAccessible(page);

  for (const [name, thing] of Object.entries({ upgrade: "window", pager: "channel" })) {
    await button(page, `Remove ${name}`).press("Enter");
    await button(dialog, `Remove ${thing}`).click();
  }
  await expect(page.getByText("Nobody is told yet")).toBeVisible();
  receiver.close();
});

test("an administrator adds an email recipient without giving the mail server again", async ({
  page,
  admin,
}) => {
  const mailServer = createServer().on("connection", (socket) => socket.destroy());
  await once(mailServer.listen(0, "127.0.0.1").unref(), "listening");
  const { port } = mailServer.address();
  const settings = {
    host: "127.0.0.1",
    port,
    security: "none",
    from: "a@example.com",
    to: ["b@example.com"],
  };
  await call(admin, "alerts.channels.add", { name: "mail", kind: "email", ...settings });
  await openAs(page, "admin", "/alerts");
  const dialog = page.getByRole("dialog");

  await button(page, "Add email recipients").click();
  await dialog.getByLabel("Addresses").fill("dba@example.com");
  await dialog.getByLabel("State change").uncheck();
  await button(dialog, "Add recipients").click();
  await expect(rows(page, "Rules")).toContainText("dba@example.comStatus change, RPO");
  for (const name of ["mail", "dba@example.com"])
    await call(admin, "alerts.channels.remove", { name });
  mailServer.close();
});
