import { type APIRequestContext, expect, test as base } from "@playwright/test";
import { signInAs } from "./api";
import { type Demo, startDemo } from "./demo";
import { ESTATE } from "./estate";

export const test = base.extend<{ admin: APIRequestContext }, { demo: Demo; estate: object }>({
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

  /** Every test also fails on a script error, a policy violation or a request to anywhere else. */
  async context({ context, demo }, use) {
    const faults = [];
    await context.exposeFunction("reportViolation", (what) => faults.push(`CSP: ${what}`));
    await context.addInitScript(() =>
      addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI }) =>
        globalThis.reportViolation(`${violatedDirective} ${blockedURI}`),
      ),
    );
    context.on("weberror", (fault) => faults.push(fault.error().stack));
    context.on("request", (request) => {
      if (new URL(request.url()).origin !== demo.url) faults.push(`Request to ${request.url()}`);
    });
    await use(context);
    expect(faults).toEqual([]);
  },
});

export { expect };
