import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { MAX_ROWS } from "@/server/domain/csv/limits";
import { finish } from "@/server/domain/work";
import { readCopySetFile } from "./read-file";

const TYPE = { name: "Metro Mirror", roles: ["H1", "H2"] } as const;
const read = (file) => finish(readCopySetFile(Buffer.from(file), TYPE));

const [A1, A2] = ["DS8000:2107.EAST1:VOL:0A00", "DS8000:2107.0WEST:VOL:0B00"];
const [B1, B2] = ["DS8000:2107.EAST1:VOL:0A1F", "DS8000:2107.0WEST:VOL:0B1F"];
const utf16 = (text) => iconv.encode(text, "utf-16le", { addBOM: true });

describe("a file as people save it", () => {
  test.each([
    [
      "an export",
      `#ledger\n#Metro Mirror\n#May 4, 2026 9:05:00 AM\n\nH1,H2\n${A1},${A2}\n${B1},${B2}\n`,
      [6, 7],
    ],
    [
      "an export, redirected",
      `Exporting...\n#ledger\n\nH1,H2\n${A1},${A2}\n${B1},${B2}\n\nIWNR1301I Done.\n`,
      [5, 6],
    ],
    [
      "a spreadsheet's semicolons and code page",
      iconv.encode(`#Köln;\r\n;\r\nH1;H2\r\n${A1};${A2}\r\n;\r\n${B1};${B2}\r\n;\r\n`, "cp1252"),
      [4, 6],
    ],
    [
      "Unicode text under a title",
      utf16(`Ledger, H2 2026\t\r\nH1\tH2\r\n${A1}\t${A2}\r\n${B1}\t${B2}\r\n`),
      [3, 4],
    ],
    [
      "typed by hand",
      `\uFEFF## mine\n h2 , h1\n\n"${A2}", ${A1}\t\n  '${B2}' , “${B1}”  # logs, old\n# end`,
      [4, 5],
    ],
    ["old Mac line endings", `H1,H2\r${A1},${A2}\r${B1},${B2}`, [2, 3]],
    ["a declared delimiter", `sep=~\nH1~H2\n${A1}~${A2}\n${B1}~${B2}`, [3, 4]],
    ["a wrongly declared delimiter", `sep=;\nH1,H2\n${A1},${A2}\n${B1},${B2}`, [3, 4]],
    ["an empty first column", `,H1,H2,\n,${A1},${A2},\n,${B1},${B2},`, [2, 3]],
    ["rows numbered past the end", `No,H1,H2\n1,${A1},${A2}\n2,${B1},${B2}\n3,,`, [2, 3]],
    ["cells forced to text", `H1,H2\n="${A1}","=""${A2}"""\n'${B1},'${B2}`, [2, 3]],
    ["longer headings", `H1 Volume ID,h2 volume\n${A1},${A2}\n${B1},${B2}`, [2, 3]],
    ["whole rows quoted as one cell", `"H1,H2"\n"${A1},${A2}"\n"${B1},${B2}"`, [2, 3]],
    ["commas inside semicolons", `#a;b\nH1,H2;\n${A1},${A2};\n${B1},${B2};`, [3, 4]],
    ["a row with another delimiter", `H1,H2\n${A1},${A2}\n${B1}\t${B2}`, [2, 3]],
    ["two files joined", `H1,H2\n${A1},${A2}\n\uFEFF#next\nH2;H1\n${B2};${B1}`, [2, 5]],
  ])("%s", (_, file, [first, second]) => {
    const { candidates, notes } = read(file);
    expect(candidates).toEqual([
      { line: first, volumes: { H1: A1, H2: A2 } },
      { line: second, volumes: { H1: B1, H2: B2 } },
    ]);
    expect(notes.filter(({ id }) => !id.endsWith("I"))).toEqual([]);
  });
});

test("notes the columns that it ignores, and counts the lines inside them", () => {
  const { candidates, notes } = read(
    `Owner,H1,H2,Unused\n"Ops,\nnights",${A1},${A2}\nDBA,${B1},${B2}`,
  );
  expect(candidates.map(({ line }) => line)).toEqual([2, 4]);
  expect(notes).toEqual([{ id: "IWNL2006I", text: "The Owner column was ignored." }]);
});

test("warns of a role that the session does not have", () => {
  expect(read(`H1,H2,J2\n${A1},${A2},${B2}`).notes).toEqual([
    { id: "IWNL2007W", text: expect.stringContaining("J2 volumes were ignored") },
  ]);
});

test("hands on every bad row as it stands, to be judged", () => {
  expect(read(`H1,H2\n${A1}\n,${A2}\nTotal: 2\n${A1},${A2},${B1}`).candidates).toEqual([
    { line: 2, volumes: { H1: A1 } },
    { line: 3, volumes: { H2: A2 } },
    { line: 4, volumes: { H1: "Total: 2" } },
    { line: 5, volumes: { H1: A1, H2: A2 }, stray: B1 },
  ]);
});

test.each([
  [`#ledger\n${A1},${A2}`, "Put the line H1,H2 above the copy sets, which start on line 2."],
  ["name,size\nledger,16", "no header that names the roles"],
  [`\nH1,T1\n${A1},${A2}`, "The header on line 2 has no column for H2."],
  [`H1,H2,h1\n${A1},${A2},${B1}`, "The header on line 1 names H1 twice."],
  ["#ledger\nH1,H2\n,\n", "The file has no copy sets"],
  ["#ledger\n", "The file has no copy sets"],
])("refuses %j", (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test("takes 200,000 rows, not counting empty ones, and refuses one more", () => {
  const full = `H1,H2\n${`${A1},${A2}\n,\n`.repeat(MAX_ROWS)}`;
  expect(read(full).candidates.length).toBe(MAX_ROWS);
  expect(() => read(`${full}${B1},${B2}`)).toThrow("more than 200,000 rows");
  expect(() => read(`${full}a bad row`)).toThrow("more than 200,000 rows");
});
