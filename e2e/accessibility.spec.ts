import { createSession, run, signInAs } from "./support/api";
import { expectAccessible } from "./support/console";
import { expect, test } from "./support/fixtures";
import { tour, visit } from "./support/tour";

/** The narrowest that WCAG asks for, the narrowest with the rail, and a desktop. */
const WIDTHS = [320, 1024, 1440];

const overflowOf = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

test("every page passes axe in both themes, and fits every width @thorough", async ({
  page,
  admin,
}) => {
  // It visits every page, so it grows with the console.
  test.slow();
  await createSession(admin, { name: "toured", type: "mmfofb", lss: "1A" });
  await run(admin, "toured", "start_h1:h2", "Prepared");
  await signInAs(page.request, "admin");
  for (const stop of tour("toured")) {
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
