/** The manual's links and its csmcli examples, checked against the tree and the real parser. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { commandsIn, findCommand } from "@/cli/csmcli/catalog";
import { CATALOG } from "@/cli/csmcli/commands";
import { allFlagsOf } from "@/cli/csmcli/help";
import { checkArguments, checkFlags, readFlags } from "@/cli/csmcli/parse";
import { PROGRAM_FLAGS } from "@/cli/csmcli/settings";
import { splitWords } from "@/cli/csmcli/split-words";

const ROOT = join(import.meta.dirname, "..");
const FENCED = /^ *```(\w*)\n(.*?)^ *```$/gms;
const COMMANDS = new Set(commandsIn(CATALOG).map(([name]) => name));

const capturesOf = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => {
    const text = readFileSync(join(ROOT, path), "utf8");
    return { path, prose: text.replace(FENCED, ""), blocks: [...text.matchAll(FENCED)] };
  });

/** As GitHub names them: a repeated heading gets a number. */
function anchorsOf({ prose }) {
  const seen = new Map();
  return capturesOf(prose, /^#+ (.+)$/gm).map((heading) => {
    const slug = heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
    const count = seen.get(slug) ?? 0;
    seen.set(slug, count + 1);
    return count === 0 ? slug : `${slug}-${count}`;
  });
}

const ANCHORS = new Map(PAGES.map((page) => [page.path, anchorsOf(page)]));

const LINKS = PAGES.flatMap(({ path, prose }) =>
  capturesOf(prose, /\]\((?!\w+:)([^)\s]+)\)/g).map((link) => {
    const [file, anchor] = link.split("#");
    return { from: path, to: file ? join(dirname(path), file) : path, anchor };
  }),
);

test("every link leads to a file, and to a heading if it names one", () => {
  const broken = LINKS.filter(({ to, anchor }) =>
    anchor ? !ANCHORS.get(to)?.includes(anchor) : !existsSync(join(ROOT, to)),
  );
  expect(LINKS.length).toBeGreaterThan(PAGES.length);
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  const listed = LINKS.filter(({ from }) => from === "README.md").map(({ to }) => to);
  expect(
    PAGES.slice(1)
      .filter(({ path }) => !listed.includes(path))
      .map(({ path }) => path),
  ).toEqual([]);
});

/** What follows `csmcli` in a shell's lines, and the lines that are typed at its prompt. */
function examplesIn([, language, body]) {
  const lines = body
    .replace(/\\\n/g, " ")
    .replace(/ +# .*/g, "")
    .split("\n");
  const calls = lines.flatMap((line) => capturesOf(line, /(?:^ *|[|&($] *)csmcli ([\w-][^|&)]*)/g));
  const typed = lines.filter((line) => COMMANDS.has(line.trim().split(" ")[0]));
  return language === "sh" ? calls : [...calls, ...typed];
}

/** Commands in running text, such as `cmdsess -action recover NAME`. */
const mentionsIn = (prose) =>
  capturesOf(prose, /`([^`]+)`/g)
    .map((span) => span.replace(/^csmcli\s+/, ""))
    .filter((span) => COMMANDS.has(span.split(/\s/)[0]));

function parse(example) {
  const program = readFlags("csmcli", PROGRAM_FLAGS, splitWords(example), { leading: true });
  if (program.values.script && program.rest.length === 0) return;
  const [typed, ...words] = program.rest;
  const { name, command } = findCommand(CATALOG, typed);
  const { values, rest } = readFlags(name, allFlagsOf(command), words);
  checkFlags(name, command, values);
  checkArguments(name, command, rest);
}

// The reference's blocks are syntax, not examples, and are made from the parser's own tables.
const WRITTEN = PAGES.filter(({ path }) => path !== "docs/csmcli-reference.md");

test("every csmcli example is a well-formed command", () => {
  const examples = WRITTEN.flatMap(({ path, blocks }) =>
    blocks.flatMap(examplesIn).map((example) => ({ path, example })),
  );
  expect(examples.length).toBeGreaterThan(50);
  for (const { path, example } of examples) {
    expect.soft(() => parse(example), `${path}: ${example}`).not.toThrow();
  }
});

test("every flag that is named with a command is one of its flags", () => {
  const named = WRITTEN.flatMap(({ path, prose }) =>
    mentionsIn(prose).flatMap((mention) => {
      const [command, ...words] = mention.split(/\s+/);
      // Capitals stand for any flag, as in `chsess -OPTION VALUE`.
      return words.filter((word) => /^-[a-z]/.test(word)).map((flag) => ({ path, command, flag }));
    }),
  );
  const unknown = named.filter(
    ({ command, flag }) => !(flag.slice(1) in allFlagsOf(findCommand(CATALOG, command).command)),
  );
  expect(named.length).toBeGreaterThan(50);
  expect(unknown).toEqual([]);
});
