import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { objectionIn, rowsOf } from "./replies";
import { commandOf, requestOf } from "./request";
import { DocumentReader } from "./xml";

const SEEDED = { seed: 4, numRuns: 300 };
const awkward = fc.string({ unit: fc.constantFrom(..."ab1 <>&\"'/=;#é😀"), minLength: 1 });

const parse = (xml) => new DocumentReader().write(xml);
const result = (code, rest = "") =>
  `<administrator><command><code value="${code}"/><status value="0"/>${rest}</command></administrator>`;
const envelope = (body, status = "DELIVERY_SUCCESSFUL") =>
  `<command id="0">\n${body}\n<aserver status="${status}"/></command>`;
const packed = (xml) => `<compressed_return value="${deflateSync(xml).toString("base64")}"/>`;
const unknown = expect.objectContaining({ failure: "unknown" });

test("a request carries any name and password as just that", () =>
  fc.assert(
    fc.property(awkward, awkward, (name, password) => {
      const xml = requestOf(commandOf("cg_list", { cg: name }), 1, { username: "a", password });
      const given = parse(xml).children.map(({ attributes }) => [
        attributes.name,
        attributes.value,
      ]);
      expect(given.slice(5).sort()).toEqual([
        ["cg", name],
        ["password", password],
        ["user", "a"],
      ]);
    }),
    SEEDED,
  ));

describe("a reply", () => {
  const escape = (text) => text.replace(/[<&"]/g, (one) => `&#${one.charCodeAt(0)};`);

  test("ends at its root and reads the same, however it is split, nested or compressed", () => {
    const names = fc.array(awkward.map((name) => `x${name}x`));
    const reply = fc.tuple(names, fc.boolean(), fc.boolean(), fc.integer({ min: 1, max: 90 }));
    return fc.assert(
      fc.asyncProperty(reply, async ([wanted, isPacked, isNested, size]) => {
        const rows = wanted
          .map((name, id) => `<cg id="${id}"><name value="${escape(name)}"/></cg>`)
          .join("");
        const body = result("SUCCESS", isPacked ? packed(rows) : `<return>${rows}</return>`);
        const xml = envelope(isNested ? `<command>${body}</command>` : body);
        const reader = new DocumentReader();
        const roots = xml
          .match(new RegExp(`[^]{1,${size}}`, "g"))
          .map((piece) => reader.write(piece));
        expect(roots.findIndex(Boolean)).toBe(roots.length - 1);
        const read = await rowsOf("cg_list", roots.at(-1));
        expect(read.map((row) => [row.number("id"), row.text("name")])).toEqual([
          ...wanted.entries(),
        ]);
      }),
      SEEDED,
    );
  });

  test.each([
    ["<a>", "<b>", "32 levels"],
    ["<a", ' b=""', "100 attributes"],
    ["<a>", "<b/>", "250,000 rows"],
  ])("that goes %s%j without end is cut off at %s", (opening, endless, limit) => {
    const reader = new DocumentReader("vol_list");
    reader.write(opening);
    expect(() => {
      for (;;) reader.write(endless.repeat(10_000));
    }).toThrow(`The answer to vol_list was cut off, since it passed the limit of ${limit}`);
  });

  test("is judged by its code, not its status", () => {
    const reply = parse(envelope(result("VOLUME_BAD_NAME", '<status_str value="No volume"/>')));
    expect(objectionIn("vol_unlock", reply)).toBe("VOLUME_BAD_NAME: No volume");
  });

  test.each([envelope(result("MCL_TIMEOUT")), envelope("", "SEND_TO_TARGET_FAILED"), envelope("")])(
    "that proves nothing leaves the outcome unknown: %s",
    (xml) => expect(() => objectionIn("cg_create", parse(xml))).toThrow(unknown),
  );

  test.each([
    ["damaged", () => '<compressed_return value="AAAA"/>'],
    ["cut short", () => packed("<cg><name")],
    ["too large", () => packed(Buffer.alloc(65 * 2 ** 20, " "))],
  ])("whose compressed part is %s is no empty list", (_, part) =>
    expect(rowsOf("cg_list", parse(envelope(result("SUCCESS", part()))))).rejects.toEqual(unknown),
  );
});
