// Makes the client (`generate`) or the unreleased migration (`migration`) of each store from
// prisma/schema.prisma.
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SOURCE = "prisma/schema.prisma";
const MIGRATIONS = "prisma/migrations";
/** In a migration's folder, the schema that was released with it. */
const SEAL = "schema.prisma";

const scratch = mkdtempSync(join(tmpdir(), "lockstep-schema-"));

function prisma(args, env = {}) {
  execFileSync("npx", ["--no", "prisma", ...args], {
    env: { ...process.env, CHECKPOINT_DISABLE: "1", ...env },
    stdio: [0, 2, 2],
  });
}

function forPostgres(schema) {
  const output = JSON.stringify(resolve("server/store/generated-postgres"));
  const copy = join(mkdtempSync(join(scratch, "postgres-")), "schema.prisma");
  const text = readFileSync(schema, "utf8")
    .replace('provider = "sqlite"', 'provider = "postgresql"')
    .replace(/output += .*/, () => `output = ${output}`);
  writeFileSync(copy, text);
  return copy;
}

function diff(from, to, env) {
  const output = join(scratch, "diff.sql");
  const args = ["--from-schema", from, "--to-schema", to, "--script", "--output", output];
  prisma(["migrate", "diff", ...args], env);
  return readFileSync(output, "utf8");
}

const SCRIPTS = {
  "migration.sql": (released) => diff(released, SOURCE),
  "postgresql.sql": (released) =>
    diff(forPostgres(released), forPostgres(SOURCE), {
      // Prisma takes the dialect from the address, and does not connect to it.
      LOCKSTEP_SCHEMA_URL: "postgresql://127.0.0.1:1/unused",
    })
      // Text then sorts and folds its case as in SQLite, whatever the database's locale.
      .replaceAll('" TEXT', '" TEXT COLLATE "C"'),
};

const TASKS = {
  generate() {
    for (const schema of [SOURCE, forPostgres(SOURCE)]) prisma(["generate", "--schema", schema]);
  },
  migration(name) {
    const folders = readdirSync(MIGRATIONS).sort();
    const sealed = folders.findLast((folder) => existsSync(join(MIGRATIONS, folder, SEAL)));
    const isAllSealed = sealed === folders.at(-1);
    if (isAllSealed && !name) {
      throw new Error(`${sealed} is released. Name the next: npm run migration -- NAME`);
    }
    if (!isAllSealed && name) {
      throw new Error(`${folders.at(-1)} is not released yet, and takes the change. Give no name.`);
    }
    const next = `${String(folders.length + 1).padStart(4, "0")}_${name}`;
    const folder = join(MIGRATIONS, isAllSealed ? next : folders.at(-1));
    for (const [script, write] of Object.entries(SCRIPTS)) {
      const sql = write(join(MIGRATIONS, sealed, SEAL));
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, script), sql);
    }
  },
};

try {
  TASKS[process.argv[2]](process.argv[3]);
} finally {
  rmSync(scratch, { recursive: true });
}
