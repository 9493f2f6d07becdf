import { defineConfig } from "prisma/config";

// Only for writing migrations. The server applies the committed SQL itself.
export default defineConfig({
  schema: "prisma/schema.prisma",
  datasource: {
    url: process.env.LOCKSTEP_SCHEMA_URL ?? "file:node_modules/.cache/lockstep-schema.db",
  },
});
