import { call, createSession, run } from "./support/api";
import {
  button,
  commands,
  diagram,
  expectAccessible,
  expectFacts,
  fact,
  openAs,
  runCommand,
} from "./support/console";
import { NORTH, SOUTH } from "./support/estate";
import { expect, test } from "./support/fixtures";

/** How many things on the page are drawn in a colour that is mostly green. */
const greenThings = (page) =>
  page.evaluate(
    () =>
      [...document.querySelectorAll("body *")].filter((element) => {
        const [red, green, blue] = getComputedStyle(element)
          .color.match(/[\d.]+/g)
          .map(Number);
        return green > red + 30 && green > blue + 30;
      }).length,
  );

test("a lost connection is shown, leaves nothing green, and mends itself", async ({
  page,
  admin,
  demo,
}) => {
  await createSession(admin, { name: "unplugged", type: "mmfofb", lss: "15" });
  await run(admin, "unplugged", "start_h1:h2", "Prepared");
  const sockets = [];
  page.on("websocket", (socket) => sockets.push(socket));
  await openAs(page, "admin", "/sessions");
  await page.getByRole("link", { name: "unplugged" }).click();
  await expectFacts(page, { Status: "Normal" });
  expect(await greenThings(page)).toBeGreaterThan(0);
  expect(sockets).toHaveLength(1);

  const notice = page.getByRole("alert").filter({ hasText: "No connection to Lockstep" });
  demo.hang();
  try {
    await expect(notice).toBeVisible();
    await expect(page.getByText("Recoverable (last known)")).toBeVisible();
    expect(await greenThings(page)).toBe(0);
  } finally {
    demo.resume();
  }
  await expect(notice).toBeHidden();
  expect(await greenThings(page)).toBeGreaterThan(0);
});

test("a cut link shows as it happens, with the hold and the step that then fails", async ({
  page,
  admin,
  demo,
}) => {
  const name = "severed";
  await createSession(admin, {
    name,
    type: "mmfofb",
    lss: "16",
    options: { aftersuspend: "hold" },
  });
  await run(admin, name, "start_h1:h2", "Prepared");
  await openAs(page, "admin", `/session?name=${name}`);
  await expectFacts(page, { Status: "Normal" });
  const dialog = page.getByRole("dialog");

  await demo.sim("write", "DS8000:2107.NORTH:VOL:1600", "DS8000:2107.NORTH:VOL:1601");
  await demo.sim("cut-link", NORTH, SOUTH, "--lss", "16");
  try {
    await expectFacts(page, { State: "Suspended", Status: "Severe", Recoverable: "Yes" });
    await expect(diagram(page)).toContainText("Metro Mirror from H1 to H2: Broken");
    await expect(page.getByRole("timer")).toHaveText(/^[1-6]\d s$/);
    await expectAccessible(page);
    await runCommand(page, "Release I/O");
    await expect(page.getByRole("timer")).toBeHidden();

    await button(commands(page), "Start H1->H2").click();
    await dialog.getByLabel("to confirm").fill(name);
    await button(dialog, "Start H1->H2").click();
    const failed = dialog
      .getByRole("listitem")
      .filter({ has: page.getByRole("img", { name: "Failed" }) });
    await expect(failed).toContainText("No link joins DS8000:2107.NORTH:LSS:16");
    await button(dialog, "Close").click();

    await page.getByRole("link", { name: "Overview" }).click();
    const trouble = page.getByRole("region", { name: "Needs attention" }).getByRole("listitem");
    await expect(trouble.filter({ hasText: name })).toContainText("Severe");
  } finally {
    await demo.sim("quiesce");
    await demo.sim("heal");
  }
});

test("consent is void once the session has changed under the preview", async ({ page, admin }) => {
  await createSession(admin, { name: "raced", type: "mmfofb", lss: "17" });
  await openAs(page, "admin", "/session?name=raced");
  const dialog = page.getByRole("dialog");
  await button(commands(page), "Start H1->H2").click();
  await expect(dialog).toContainText("4 H2 volumes");

  const selection = {
    H1: { system: NORTH, ranges: "1708" },
    H2: { system: SOUTH, ranges: "1708" },
  };
  await call(admin, "copySets.add", { session: "raced", selection });
  await expect(page.getByText("Copy sets5")).toBeAttached();
  await dialog.getByLabel("to confirm").fill("raced");
  await button(dialog, "Start H1->H2").click();
  await button(dialog, "Review again").click();
  await expect(dialog).toContainText("5 H2 volumes");
  await button(dialog, "Cancel").click();
  await expect(fact(page, "State")).toHaveText("Defined");
});
