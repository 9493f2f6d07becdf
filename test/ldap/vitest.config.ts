import { join } from "node:path";
import { defineConfig } from "vitest/config";

/** Apart from the other tests, since these need OpenLDAP's slapd. */
export default defineConfig({
  resolve: { alias: { "@": join(import.meta.dirname, "../..") } },
  test: { include: ["test/ldap/*.ldap.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
