import { call, createSession, run, send } from "./support/api";
import { button, commands, expectFacts, openAs, rows } from "./support/console";
import { PASSWORD } from "./support/demo";
import { NORTH, SOUTH } from "./support/estate";
import { expect, test } from "./support/fixtures";

const CHANGES =
  /^(New session|Start|Suspend|Stop|Terminate|Delete|Add|Import|Remove|Change|Protect|Rediscover|Set)/;

const offered = (page) =>
  page
    .getByRole("button", { name: CHANGES })
    .or(page.getByRole("main").getByRole("link", { name: CHANGES }));

test("a monitor sees everything and changes nothing, by page or by API", async ({
  page,
  admin,
}) => {
  const name = "watched";
  await createSession(admin, { name, type: "mmfofb", lss: "13" });
  await run(admin, name, "start_h1:h2", "Prepared");

  await openAs(page, "monitor", "/");
  const pages = {
    "/": "Sites and links",
    "/sessions": name,
    [`/session?name=${name}&tab=copy-sets`]: "VOL:1300",
    [`/session?name=${name}&tab=properties`]: "After a suspension",
    "/storage": "2107.NORTH",
    [`/system?id=${NORTH}`]: "WWNN",
    "/volumes": "VOL:1000",
    "/new-session": "A monitor cannot create sessions",
    "/users": "Only an administrator",
  };
  for (const [path, text] of Object.entries(pages)) {
    await page.goto(path);
    await expect(page.getByRole("main")).toContainText(text);
    await expect(offered(page)).toHaveCount(0);
  }
  await expect(page.getByRole("navigation").getByRole("link", { name: "Users" })).toHaveCount(0);

  const selection = {
    H1: { system: NORTH, ranges: "1308" },
    H2: { system: SOUTH, ranges: "1308" },
  };
  const actions = ["start_h1:h2", "suspend", "recover", "enable_copy_to_site_1", "start_h2:h1"];
  const attempts = [
    ["sessions.create", { name: "mine", type: "mmfofb" }],
    ["sessions.update", { name, description: "mine" }],
    ["sessions.remove", { name }],
    ["copySets.import", { session: name, file: btoa("H1,H2") }],
    ["copySets.add", { session: name, selection }],
    ["copySets.remove", { session: name, h1s: ["DS8000:2107.NORTH:VOL:1300"] }],
    ...actions.map((action) => ["sessions.run", { name, action }]),
  ];
  for (const [path, input] of attempts) {
    expect((await send(page.request, path, input)).status(), path).toBe(403);
  }
  expect(await call(admin, "sessions.get", { name })).toMatchObject({
    state: "Prepared",
    copySets: 4,
    description: "",
  });
});

test("a grant and a removal reach an open page at once", async ({ page, admin, browser, demo }) => {
  await createSession(admin, { name: "granted", type: "mmsd", lss: "14" });
  await openAs(page, "admin", "/users");
  const dialog = page.getByRole("dialog");
  await button(page, "Add user").click();
  await dialog.getByLabel("User name").fill("night-shift");
  await dialog.getByLabel("New password").fill(PASSWORD);
  await dialog.getByLabel("Repeat it").fill(PASSWORD);
  await dialog.getByRole("radio", { name: "Operator" }).check();
  await button(dialog, "Add user").click();
  await expect(rows(page, "Users").filter({ hasText: "night-shift" })).toContainText("Operator");

  const theirs = await browser.newPage({ baseURL: demo.url });
  await openAs(theirs, "night-shift", "/session?name=granted");
  await expectFacts(theirs, { State: "Defined" });
  await expect(commands(theirs)).toContainText("has not been granted to you");

  await button(page, "Change night-shift").click();
  await dialog.getByRole("checkbox", { name: "granted" }).check();
  await button(dialog, "Save").click();
  await expect(button(commands(theirs), "Start H1->H2")).toBeVisible();

  await button(page, "Delete night-shift").click();
  await button(dialog, "Delete user").click();
  await expect(theirs.getByText("You were signed out")).toBeVisible();
  await theirs.close();
});
