import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { action, listing, pages, properties } from "./command";
import { builtInCommands } from "./commands/built-ins";
import { notFound } from "./commands/common";
import { choice, required, text } from "./flags";
import { runProgram } from "./program";

let home, removed, made, fetched, settings;

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), "csmcli-"));
  [removed, made, fetched] = [[], [], []];
});
afterEach(() => rmSync(home, { recursive: true }));

const FRUIT = [
  { name: "fig", ripe: true, note: 'a<b & "c"' },
  { name: "blood orange", ripe: false, note: null },
];

const commands = {
  lsfruit: listing({
    summary: "List fruit.",
    rows: async () => FRUIT,
    columns: { Name: (f) => f.name, Note: (f) => f.note, "Is Ripe": (f) => f.ripe },
    short: ["Name", "Is Ripe"],
  }),
  lsmany: listing({
    summary: "List numbers.",
    rows: () =>
      pages(async ({ offset, limit }) => {
        fetched.push(offset);
        const length = Math.min(limit, 10_001 - offset);
        return { total: 10_001, rows: Array.from({ length }, (_, at) => offset + at) };
      }),
    columns: { N: (n) => n },
  }),
  lsnothing: listing({
    summary: "List no batch at all.",
    rows: () => Readable.from([]),
    columns: { N: (n) => n },
  }),
  showfruit: properties({
    summary: "Show a fruit.",
    find: async () => ({ name: "fig\n\x9b2J", seeds: 0 }),
    columns: { Name: (f) => f.name, Seeds: (f) => f.seeds },
    shown: () => ({ id: "IWNL0002I", text: "Shown." }),
  }),
  mkfruit: action({
    summary: "Make fruit.",
    flags: {
      Kind: required(choice(["Stone Fruit", "Berry"], "Its kind.")),
      desc: text("text", "Words."),
    },
    operand: { name: "name", help: "Its name." },
    async run({ flags, arg }) {
      made.push({ ...flags, arg });
      return { messages: [{ id: "IWNL0001I", text: `Made ${arg}.` }] };
    },
  }),
  rmfruit: action({
    summary: "Remove fruit.",
    asks: true,
    operand: { name: "name", help: "Which.", many: true },
    async run({ each, confirm }) {
      await each(async (name) => {
        if (name === "stone") throw notFound("fruit", name);
        await confirm(`Remove ${name}?`);
        removed.push(name);
      });
    },
  }),
  settings: action({
    summary: "Note the settings.",
    run: async ({ shell }) => void (settings = shell.connection.settings),
  }),
};
const catalog = {
  groups: { All: { ...commands, ...builtInCommands } },
};

/** With `replies`, the streams are a terminal where each is typed once its prompt has appeared. */
async function run(line, { input = "", replies = undefined, env = {} } = {}) {
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  const result = { code: -1, out: "", err: "" };
  stdin.isTTY = stdout.isTTY = replies !== undefined;
  stderr.on("data", (chunk) => (result.err += chunk));
  stdout.on("data", (chunk) => {
    result.out += chunk;
    if (replies && /(\[y\/n\]:|Continue\.\.\.)$/.test(chunk) && replies.length > 0) {
      const reply = replies.shift();
      setImmediate(() => stdin.write(reply));
    }
  });
  if (!replies) stdin.end(input);
  const argv = Array.isArray(line) ? line : line.split(" ");
  result.code = await runProgram(catalog, argv, { stdin, stdout, stderr, env, home });
  return result;
}

function file(name, content) {
  mkdirSync(join(home, "tpcr-cli"), { recursive: true });
  writeFileSync(join(home, name), content);
  return join(home, name);
}

describe("output", () => {
  test.each([
    ["lsfruit", "Name         Is Ripe\n============ =======\nfig          Yes\nblood orange No\n"],
    ["lsfruit -s -hdr off", "fig          Yes\nblood orange No\n"],
    ["lsfruit -fmt delim", "Name,Is Ripe\n============\nfig,Yes\nblood orange,No\n"],
    ["lsfruit -l -hdr off -fmt delim -delim :", 'fig:a<b & "c":Yes\nblood orange:-:No\n'],
    ["LSFRUIT -FMT Delim ; –hdr OFF", "fig;Yes\nblood orange;No\n"],
    ["lsfruit -fmt stanza", "Name    fig\nIs Ripe Yes\n\nName    blood orange\nIs Ripe No\n"],
  ])("%s", async (line, out) => {
    expect(await run(line)).toEqual({ code: 0, out, err: "" });
  });

  test("JSON is one value, however many batches it came in", async () => {
    const parsed = async (line) => JSON.parse((await run(`${line} -fmt json`)).out);
    expect(await parsed("lsfruit -l")).toEqual([
      { Name: "fig", Note: 'a<b & "c"', "Is Ripe": "Yes" },
      { Name: "blood orange", Note: null, "Is Ripe": "No" },
    ]);
    expect(await parsed("lsmany")).toEqual(Array.from({ length: 10_001 }, (_, N) => ({ N })));
    expect(await parsed("lsnothing")).toEqual([]);
    const { out } = await run("showfruit -fmt json");
    expect(out).toBe('{"Name":"fig\\n\\u009b2J","Seeds":0}\n');
  });

  test("XML escapes its values", async () => {
    const lines = (await run("lsfruit -l -fmt xml")).out.trimEnd().split("\n");
    expect([lines[0], lines[3], lines.length]).toEqual(["<IRETURNVALUE>", "</IRETURNVALUE>", 4]);
    expect(lines[1]).toContain(
      '<PROPERTY NAME="Note" TYPE="string"><VALUE>a&lt;b &amp; &quot;c&quot;</VALUE></PROPERTY>',
    );
  });

  test("text cannot add a line or move the cursor", async () => {
    const { out } = await run(["mkfruit", "-kind", "berry", "a\nIWNR1026I\x1b[2J"]);
    expect(out).toBe("IWNL0001I Made a IWNR1026I [2J.\n");
  });

  test("a long list comes whole, under one header, and does not pause in a pipe", async () => {
    const { out, err } = await run("lsmany -p on -v on");
    const numbers = Array.from({ length: 10_001 }, (_, n) => `${n}`);
    expect(out.trimEnd().split("\n")).toEqual(["N", "====", ...numbers]);
    expect(err).toMatch(/^IWNL6001I Rows listed: 10001,/);
  });

  test("a terminal gets a page at a time, and Ctrl+C ends the listing", async () => {
    const { out, code } = await run("lsmany -p on -r 5 -hdr off", { replies: ["\r", "\x03"] });
    expect(out.match(/^\d+$/gm).join("")).toBe("0123456789");
    expect([code, fetched]).toEqual([0, [0]]);
  });
});

describe("syntax", () => {
  test("flags come in any order and case, and arguments keep theirs", async () => {
    await run("MkFruit Plum -DESC -sweet -kind stonefruit");
    expect(made).toEqual([{ Kind: "Stone Fruit", desc: "-sweet", arg: "Plum" }]);
  });

  test.each([
    ["peel", 2, /no command peel/],
    ["lsfruit -x", 2, /no flag -x/],
    ["lsfruit -s -l", 2, /-s and -l cannot/],
    ["lsfruit -r 101", 2, /from 1 to 100, not "101"/],
    ["lsfruit -fmt yaml", 2, /one of default, xml, delim, stanza, json/],
    ["lsfruit -delim ab", 2, /one character/],
    ["lsfruit fig", 2, /takes no arguments/],
    ["mkfruit fig", 2, /needs -Kind/],
    ["mkfruit -kind berry", 2, /needs a name/],
    ["mkfruit -kind berry blood orange", 2, /quotation marks/],
    ["mkfruit -desc -kind berry fig", 2, /-desc needs a value/],
    ["mkfruit -kind berry -kind berry fig", 2, /more than once/],
    ["-port 0 lsfruit", 2, /from 1 to 65535/],
    ["-password=hunter2 lsfruit", 2, /no flag -password=\.\.\.\. See/],
    ["-script x lsfruit", 2, /not both/],
    ["-script /no/such/file", 6, /no such file/],
  ])("%s exits %i", async (line, code, said) => {
    expect(await run(line)).toEqual({ code, out: "", err: expect.stringMatching(said) });
    expect(made).toEqual([]);
  });

  test.each(["mkfruit -help", "mkfruit -bad -h fig", "mkfruit -?", "help MKFRUIT"])(
    "%s",
    async (line) => {
      const { code, out } = await run(line);
      expect(out).toContain("mkfruit -Kind StoneFruit|Berry [-desc text] name | -");
      expect([code, made]).toEqual([0, []]);
    },
  );

  test("help lists the commands", async () => {
    expect((await run("help")).out).toMatch(/^lsfruit +List fruit\.$/m);
    expect((await run("help -l rmfruit")).out).toBe("rmfruit [-quiet] name... | -\n");
    expect((await run("-?")).out).toMatch(/^csmcli \[-server host\].*lsfruit/s);
  });
});

describe("consent", () => {
  test.each(["y\n", "YES\r\n", " y"])("%j is a yes", async (input) => {
    expect(await run("rmfruit fig", { input })).toEqual({
      code: 0,
      out: "Remove fig? [y/n]:\n",
      err: "",
    });
    expect(removed).toEqual(["fig"]);
  });

  test.each(["", "\n", "n\n", "yep\n", "lsfruit\ny\n"])("%j is not", async (input) => {
    const { code, err } = await run("rmfruit fig", { input });
    expect([code, removed]).toEqual([6, []]);
    expect(err).toMatch(/nothing was done/);
  });

  test("a person is asked again, and Ctrl+C is a no", async () => {
    const { code } = await run("rmfruit fig date", { replies: ["what\r", "y\r", "y\x03"] });
    expect([code, removed]).toEqual([6, ["fig"]]);
  });

  test.each(["-quiet", "-f"])(
    "%s asks nothing, and a bad argument stops no other",
    async (flag) => {
      const { code, out, err } = await run(`rmfruit ${flag} fig stone date`);
      expect([code, out, removed]).toEqual([6, "", ["fig", "date"]]);
      expect(err).toBe("IWNL6056E There is no fruit stone.\n");
    },
  );
});

describe("a dash", () => {
  test("reads arguments from standard input", async () => {
    await run("rmfruit -quiet -", { input: '\uFEFFfig date\r\n\n"blood orange"\n' });
    expect(removed).toEqual(["fig", "date", "blood orange"]);
    await run("mkfruit -kind berry -", { input: "blood orange\n" });
    expect(made[0].arg).toBe("blood orange");
  });

  test("leaves nothing to answer a question with", async () => {
    expect((await run("rmfruit -", { input: "fig\ny\n" })).code).toBe(6);
    expect(removed).toEqual([]);
  });

  test("is refused with no input, and in a script", async () => {
    expect((await run("rmfruit -quiet -", { input: "\n" })).err).toMatch(/holds no name/);
    const script = file("s", "rmfruit -quiet -");
    expect((await run(["-script", script], { input: "fig" })).err).toMatch(/only in single-shot/);
  });
});

describe("a script", () => {
  const SCRIPT = [
    "# Café",
    "setoutput -fmt delim ; -hdr off",
    "",
    "lsfruit -delim +",
    "lsfruit",
    "setoutput",
    "mkfruit -kind berry 'açaí berry'",
    "rmfruit -quiet stone",
    "rmfruit -quiet fig",
  ].join("\r\n");

  test.each([
    ["UTF-8", Buffer.from(`\uFEFF${SCRIPT}`)],
    ["UTF-16", Buffer.from(`\uFEFF${SCRIPT}`, "utf16le")],
    ["Windows-1252", Buffer.from(SCRIPT, "latin1")],
  ])("in %s keeps setoutput and stops at its first failure", async (_encoding, bytes) => {
    const { code, out, err } = await run(["-script", file("s", bytes)]);
    expect(out.split("\n")).toEqual([
      ...["fig+Yes", "blood orange+No", "fig;Yes", "blood orange;No"],
      "Paging Rows Format Header Verbose",
      "====== ==== ====== ====== =======",
      "off    -    delim  off    off",
      "IWNL0001I Made açaí berry.",
      "",
    ]);
    expect(err).toMatch(/stopped at line 8\.\n$/);
    expect([code, removed]).toEqual([6, []]);
  });

  test("ends at exit", async () => {
    expect((await run(["-script", file("s", "exit\nrmfruit -quiet fig")])).code).toBe(0);
    expect(removed).toEqual([]);
  });

  test("never answers its own questions", async () => {
    expect((await run(["-script", file("s", "rmfruit fig\ny\n")])).code).toBe(6);
    expect(removed).toEqual([]);
  });
});

describe("settings", () => {
  beforeEach(() => {
    file(
      "tpcr-cli/repcli.properties",
      "# server=old\r\nserver = north \r\nport=5110\r\ncafile=ca.pem",
    );
    file("tpcr-cli/tpcrcli-auth.properties", "\uFEFFusername=Ann\npassword=a\\=b\\\\c#\\u00e9\n");
  });

  test("come from the properties files", async () => {
    await run("settings");
    expect(settings).toMatchObject({ server: "north", port: 5110, username: "Ann" });
    expect(settings).toMatchObject({ password: "a=b\\c#é", caFile: join(home, "tpcr-cli/ca.pem") });
  });

  test("yield to the environment, which yields to flags", async () => {
    const env = { LOCKSTEP_PASSWORD: "env", LOCKSTEP_CA_FILE: "/env.pem" };
    await run("settings", { env });
    expect(settings).toMatchObject({ password: "env", caFile: "/env.pem" });
    await run("-noinfo -server [::1] -port 1 -password flag settings", { env });
    expect(settings).toMatchObject({ server: "::1", port: 1, password: "flag" });
  });

  test("never lend one user's password or token to another", async () => {
    await run("-username bob settings");
    expect(settings).toMatchObject({ username: "bob", password: undefined });
    file("tpcr-cli/tpcrcli-auth.properties", "username=Ann\ntoken=lockstep_x");
    await run("-username bob settings");
    expect(settings.apiToken).toBeUndefined();
    await run("-username ann settings");
    expect(settings.apiToken).toBe("lockstep_x");
  });

  test("may be in quotation marks, which only a password keeps", async () => {
    file("tpcr-cli/repcli.properties", `server="north"\nport='5110' `);
    file("tpcr-cli/tpcrcli-auth.properties", 'username="Ann"\npassword="a\u2028b"');
    await run("settings");
    expect(settings).toMatchObject({ server: "north", port: 5110, username: "Ann" });
    expect(settings.password).toBe('"a\u2028b"');
  });

  test("name the file that holds a bad port", async () => {
    file("tpcr-cli/repcli.properties", "port=51l0");
    expect((await run("settings")).err).toMatch(/repcli\.properties is "51l0"/);
  });
});
