import { readdirSync } from "node:fs";
import { createSession, run, signInAs } from "./support/api";
import { expectAccessible } from "./support/console";
import { expect, test } from "./support/fixtures";
import { NOT_FOUND, prepareTour, tour, visit } from "./support/tour";

/** The narrowest that WCAG asks for, the narrowest with the rail, and a desktop. */
const WIDTHS = [320, 1024, 1440];

const overflowOf = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

test("the tour stops at every page", () => {
  const toured = tour("any", 1).map(({ path }) => path.split("?")[0]);
  const pages = readdirSync("app", { recursive: true })
    .filter((file) => file.endsWith("page.tsx"))
    .map((file) => `/${file.replace(/\/?page\.tsx$/, "")}`);
  expect(toured).toEqual(expect.arrayContaining(pages));
});

test("every page passes axe in both themes, and fits every width @thorough", async ({
  page,
  admin,
  expectedErrors,
}) => {
  // It visits every page, so it grows with the console.
  test.slow();
  expectedErrors.push(NOT_FOUND);
  await createSession(admin, { name: "toured", type: "mmfofb", lss: "1A" });
  await run(admin, "toured", "start_h1:h2", "Prepared");
  await signInAs(page.request, "admin");
  for (const stop of await prepareTour(admin, "toured")) {
    await test.step(stop.name, async () => {
      await visit(page, stop);
      for (const width of WIDTHS) {
        await page.setViewportSize({ width, height: 900 });
        expect.soft(await overflowOf(page), `${stop.name} at ${width} px`).toBe(0);
      }
      await expectAccessible(page);
    });
  }
});
