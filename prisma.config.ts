import { defineConfig } from "prisma/config";

// Only for writing migrations. The server applies the committed SQL itself.
export default defineConfig({
  schema: "prisma/schema.prisma",
  datasource: { url: "file:node_modules/.cache/lockstep-schema.db" },
});
