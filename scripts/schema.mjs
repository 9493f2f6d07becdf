// Makes the client (`generate`) or the migration (`migration`) of each store from prisma/schema.prisma.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SOURCE = "prisma/schema.prisma";
const MIGRATION = "prisma/migrations/0001_initial";

function prisma(args, env = {}) {
  execFileSync("npx", ["--no", "prisma", ...args], {
    env: { ...process.env, CHECKPOINT_DISABLE: "1", ...env },
    stdio: [0, 2, 2],
  });
}

function diff(schema, output, env) {
  const args = ["--from-empty", "--to-schema", schema, "--script", "--output", output];
  prisma(["migrate", "diff", ...args], env);
}

const TASKS = {
  generate(postgresSchema) {
    for (const schema of [SOURCE, postgresSchema]) prisma(["generate", "--schema", schema]);
  },
  migration(postgresSchema) {
    diff(SOURCE, join(MIGRATION, "migration.sql"));
    const file = join(MIGRATION, "postgresql.sql");
    // Prisma takes the dialect from the address, and does not connect to it.
    diff(postgresSchema, file, { LOCKSTEP_SCHEMA_URL: "postgresql://127.0.0.1:1/unused" });
    const sql = readFileSync(file, "utf8")
      // Text then sorts and folds its case as in SQLite, whatever the database's locale.
      .replaceAll('" TEXT', '" TEXT COLLATE "C"')
      // It would need a right that the tables do not.
      .replace(/-- CreateSchema\n.*\n\n/, "");
    writeFileSync(file, sql);
  },
};

const scratch = mkdtempSync(join(tmpdir(), "lockstep-schema-"));
try {
  const output = JSON.stringify(resolve("server/store/generated-postgres"));
  const schema = readFileSync(SOURCE, "utf8")
    .replace('provider = "sqlite"', 'provider = "postgresql"')
    .replace(/output += .*/, () => `output = ${output}`);
  writeFileSync(join(scratch, "schema.prisma"), schema);
  TASKS[process.argv[2]](join(scratch, "schema.prisma"));
} finally {
  rmSync(scratch, { recursive: true });
}
