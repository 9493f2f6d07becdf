/** How soon a session's page can be used, when the session is tiny and when it is a full array. */
import { chromium, type BrowserContext } from "@playwright/test";
import { requireProgram } from "@/test/support/programs";
import { withArrays } from "./arrays";
import { figure, FULL_SIZE, median, rounds, timed, type Benchmark } from "./benchmark";
import { ADMIN, withSite, type Site } from "./site";

const FEW = 10;
const ROUNDS = 7;
const SESSION = "bench";
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];

/** From asking for the page in a new tab, until it shows its pairs and Suspend can be pressed. */
async function timeToUse(browser: BrowserContext, { url }: Site) {
  const page = await browser.newPage();
  const { milliseconds } = await timed(async () => {
    await page.goto(`${url}/session?name=${SESSION}`, { waitUntil: "commit" });
    await page.waitForFunction(() => {
      const buttons = [...document.querySelectorAll("button:enabled:not([aria-disabled=true])")];
      const rows = [...document.querySelectorAll("tbody tr")];
      return (
        buttons.some((button) => button.textContent.trim() === "Suspend") &&
        rows.some((row) => row.textContent.includes("0000"))
      );
    });
  });
  await page.close();
  return milliseconds;
}

const pageTime = (browser: BrowserContext, pairs: number) =>
  withArrays(pairs, (arrays) =>
    withSite(arrays, async (site) => {
      await site.addSystems();
      await site.define(SESSION);
      await site.start(SESSION);
      await browser.request.post(`${site.url}/api/trpc/auth.signIn`, {
        data: ADMIN,
        headers: { origin: site.url },
        failOnStatusCode: true,
      });
      // The first visit fills the browser's cache.
      await timeToUse(browser, site);
      return median(await rounds(ROUNDS, () => timeToUse(browser, site)));
    }),
  );

export const pageBenchmark: Benchmark = async () => {
  const browser = await chromium.launch({
    executablePath: requireProgram("chromium"),
    args: QUIET,
  });
  try {
    const viewport = { width: 1440, height: 900 };
    const context = await browser.newContext({ viewport, reducedMotion: "reduce" });
    return [
      {
        what: `The session page ready to use, with ${figure(FULL_SIZE)} copy sets`,
        baseline: `With ${FEW}`,
        unit: "ms",
        reference: await pageTime(context, FEW),
        measured: await pageTime(context, FULL_SIZE),
        limit: 1.5,
      },
    ];
  } finally {
    await browser.close();
  }
};
