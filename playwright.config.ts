import { defineConfig } from "@playwright/test";
import { requireProgram } from "./test/support/programs";

export default defineConfig({
  testDir: "e2e",
  // Generous, since tests wait on conditions: only a failing test ever meets these limits.
  timeout: 240_000,
  expect: { timeout: 45_000 },
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  testMatch: process.env.LOCKSTEP_SCREENSHOTS ? "*screenshots.ts" : "*.spec.ts",
  grepInvert: process.env.LOCKSTEP_THOROUGH ? undefined : /@thorough/,
  use: {
    actionTimeout: 45_000,
    // The server makes its own certificate authority.
    ignoreHTTPSErrors: true,
    viewport: { width: 1440, height: 900 },
    // Drawing the moving lines without a graphics card would take most of the time.
    contextOptions: { reducedMotion: "reduce" },
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: requireProgram("chromium"),
      args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
    },
  },
});
