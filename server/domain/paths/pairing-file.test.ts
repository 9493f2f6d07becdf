import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { finish } from "@/server/domain/work";
import { judgeLines, readPairingFile, writePairingFile } from "./pairing-file";
import { pairedPorts } from "./pairings";

const [NORTH, SOUTH, OLD] = [
  "DS8000:BOX:2107.AAA11",
  "DS8000:BOX:2107.0BB21",
  "ESS:BOX:2105.CCC31",
];
const ports = (...names) =>
  names.map((name) => ({ source: name.slice(0, 5), target: name.slice(6) }));

const CLEAN = `# site 1 to site 2
2107.AAA11:2107.0BB21,0x0010:0x0110,0x0230:0x0330

2105.CCC31:2107.AAA11,0x000C:0x0010
`;
const PAIRINGS = [
  { first: NORTH, second: SOUTH, ports: ports("I0010:I0110", "I0230:I0330") },
  { first: OLD, second: NORTH, ports: ports("I000C:I0010") },
];

const read = (file) => finish(readPairingFile(Buffer.from(file)));
const eachLine = (change) => CLEAN.replace(/^\d.*/gm, change);

test.each(
  Object.entries({
    clean: CLEAN,
    exported: writePairingFile(PAIRINGS),
    "with a byte-order mark and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
    "as Excel's Unicode text": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16", {
      addBOM: true,
    }),
    "in a legacy code page": iconv.encode(`# Zürich\n${CLEAN}`, "windows-1252"),
    "with semicolons and padding": `sep=;\n${CLEAN.replaceAll(",", ";").replaceAll("\n", ";;\n")}`,
    "with every cell quoted": eachLine((line) => `"${line.replaceAll(",", '","')}"`),
    "with each line in one cell": eachLine((line) => `"${line}";;`),
    "with spaces and in lower case": CLEAN.replace(/[,:]/g, " $&\u00A0").toLowerCase(),
    "with comments after the ports": eachLine((line) => `${line} # fabric A, mostly`),
    "with the arrays' own names": CLEAN.replaceAll("0x", "I").replaceAll("2107.", "IBM.2107-75"),
    "with element IDs": CLEAN.replaceAll("2107.", "DS8000:BOX:2107."),
    "with a port pair twice": CLEAN.replace("0x0330", "0x0330,0x10:0x110"),
  }),
)("a file reads the same %s", (_, file) => {
  expect(read(file).map(({ pairing, problem }) => pairing ?? problem)).toEqual(PAIRINGS);
});

test("each malformed line is reported with its number and cause, and spoils no other", () => {
  const nine = Array.from({ length: 9 }, (_, port) => `0x000${port}:0x0010`).join();
  const lines = read(
    [
      "Systems,Ports",
      "",
      "2145.AAA11:2107.0BB21,0x0010:0x0110",
      "2107.AAA11:2107.0BB21",
      "2107.AAA11:2107.0BB21,0x0010:0x0110,10:30",
      `2107.AAA11:2107.0BB21,${nine}`,
      '2107.AAA11:2107.0BB21,"0x0010',
      `${"x".repeat(5000)}`,
      "2107.AAA11:2107.0BB21,0x0010:0x0110",
    ].join("\n"),
  );
  expect(lines.map(({ line, problem }) => problem?.text ?? line)).toEqual([
    expect.stringContaining('Line 1 starts with "Systems", not with two storage systems'),
    expect.stringMatching(/^Line 3 starts with "2145.*machine types are 2107, 1750 and 2105/),
    "Line 4 has 0 port pairs. Give 1 to 8.",
    'Line 5 has "10:30", which is not two ports such as 0x0010:0x0110. Start a remark with #.',
    "Line 6 has 9 port pairs. Give 1 to 8.",
    expect.stringContaining('Line 7 has "0x0010"'),
    expect.stringMatching(/^Line 8 starts with "x{60}…"/),
    9,
  ]);
});

test.each([
  ["", "is empty"],
  ["# nothing yet\n", "only comments"],
  ["PK\x03\x04", "a workbook"],
  ["#".repeat(512 * 1024 + 1), "larger than 512 KiB"],
  ["x\n".repeat(1001), "more than 1,000 rows"],
])("a file that cannot be used is refused whole (%#)", (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test("a line is judged against what is stored, whichever system it names first", () => {
  const lines = read(`2107.AAA11:2107.0BB21,0x0001:0x0001
2107.0BB21:2107.AAA11,0x0330:0x0230,0x0110:0x0010
2107.AAA11:2105.CCC31,0x0010:0x008C
2107.0BB21:2105.CCC31,0x0010:0x008C
2107.0BB21:2105.CCC31,oops`);
  expect(judgeLines(lines, PAIRINGS).map(({ verdict, before }) => [verdict, before])).toEqual([
    ["overridden", undefined],
    ["same", undefined],
    ["changed", ports("I0010:I000C")],
    ["new", undefined],
    ["error", undefined],
  ]);
});

test("a pairing applies in both directions, to its own two systems only", () => {
  const portsFor = pairedPorts(PAIRINGS);
  const [north, south, old] = [NORTH, SOUTH, OLD].map((id) => `${id.replace(":BOX", "")}:LSS:10`);
  expect(portsFor({ source: old, target: north })).toEqual(ports("I000C:I0010"));
  expect(portsFor({ source: north, target: old })).toEqual(ports("I0010:I000C"));
  expect(portsFor({ source: south, target: old })).toBeUndefined();
});
