import { type APIRequestContext, expect, test as base } from "@playwright/test";
import { signInAs } from "./api";
import { type Demo, startDemo, startEmpty } from "./demo";
import { ESTATE } from "./estate";

/** The browser notes each refusal. That of a change, which has no query string, answers the user. */
const REFUSAL = /status of 4\d\d .* \S+\/api\/[^?\s]+$/;

interface Fixtures {
  admin: APIRequestContext;
  /** A test adds what it causes on purpose. Each is matched to an error's text and address. */
  expectedErrors: RegExp[];
}

export const test = base.extend<Fixtures, { demo: Demo; estate: object }>({
  /** A file that uses another estate gets a demo of its own. */
  estate: [ESTATE, { scope: "worker", option: true }],

  demo: [
    async ({ estate }, use) => {
      const demo = await startDemo([], estate);
      await use(demo);
      await demo.stop();
    },
    { scope: "worker", timeout: 180_000 },
  ],

  baseURL: ({ demo }, use) => use(demo.url),

  /** The API as an administrator, for setting a scene. */
  async admin({ request }, use) {
    await signInAs(request, "admin");
    await use(request);
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  expectedErrors: ({}, use) => use([REFUSAL]),

  /** Every test also fails on an error in the browser's console, or a request to anywhere else. */
  async context({ context, baseURL, expectedErrors }, use) {
    const faults = [];
    context.on("console", (message) => {
      const line = `${message.text()} ${message.location().url}`;
      const isExpected = expectedErrors.some((pattern) => pattern.test(line));
      if (message.type() === "error" && !isExpected) faults.push(line);
    });
    await context.exposeFunction("reportViolation", (what) => faults.push(`CSP: ${what}`));
    await context.addInitScript(() =>
      addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI }) =>
        globalThis.reportViolation(`${violatedDirective} ${blockedURI}`),
      ),
    );
    context.on("weberror", (fault) => faults.push(fault.error().stack));
    context.on("request", (request) => {
      if (new URL(request.url()).origin !== baseURL) faults.push(`Request to ${request.url()}`);
    });
    await use(context);
    expect(faults).toEqual([]);
  },
});

/** Its pages are those of a new installation, which can reach the demo's arrays. */
export const testWhenEmpty = test.extend({
  async baseURL({ demo }, use) {
    const server = await startEmpty(demo);
    await use(server.url);
    await server.stop();
  },
});

export { expect };
