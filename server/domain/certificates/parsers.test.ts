import fc from "fast-check";
import iconv from "iconv-lite";
import forge from "node-forge";
import { describe, expect, test } from "vitest";
import { Refusal } from "@/server/domain/messages/message";
import { javaKeyStore, toEbcdic } from "@/test/support/certificate-files";
import { armoured, readArmour } from "./armour";
import { childrenOf, elementIn, leadingElement, octetsOf, oidOf } from "./der";
import { readJavaKeyStore } from "./jks";
import { unpack } from "./unpack";

const SEEDED = { seed: 5061, numRuns: 300 };
const bytes = (minLength = 0, maxLength = 400) =>
  fc.uint8Array({ minLength, maxLength, size: "max" }).map((array) => Buffer.from(array));
const holds = (...property) => fc.assert(fc.property(...property), SEEDED);

/** The ID of its refusal. Any other error fails the test. */
function refusalOf(read: () => unknown) {
  try {
    read();
  } catch (error) {
    if (error instanceof Refusal) return error.id;
    throw error;
  }
}

describe("ASN.1", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth: 4 }, bytes(), tie("branch")),
    branch: fc.record({ isOpen: fc.boolean(), children: fc.array(tie("tree"), { maxLength: 4 }) }),
  }));
  function encode(node) {
    const content = node.children ? Buffer.concat(node.children.map(encode)) : node;
    if (node.isOpen) return Buffer.from([0x30, 0x80, ...content, 0, 0]);
    const { length } = content;
    const size = length < 128 ? [length] : [0x83, length >> 16, length >> 8, length];
    return Buffer.from([node.children ? 0x30 : 0x04, ...size, ...content]);
  }
  const shapeOf = (node) => (node.children ? node.children.map(shapeOf) : node);
  const decode = (element) =>
    element.tag === 0x30 ? childrenOf(element).map(decode) : octetsOf(element);

  test("reads any tree, with closed or open lengths, whatever follows it", () => {
    holds(tree, bytes(0, 20), (node, after) => {
      const element = elementIn(Buffer.concat([encode(node), after]));
      expect(element.bytes.equals(encode(node))).toBe(true);
      expect(JSON.stringify(decode(element))).toBe(JSON.stringify(shapeOf(node)));
    });
  });

  test("knows any tree that is cut short", () => {
    holds(tree, fc.nat(), (node, at) => {
      const whole = encode(node);
      expect(leadingElement(whole.subarray(0, at % whole.length))).toBeUndefined();
    });
  });

  test("reads the identifiers that forge writes", () => {
    holds(fc.nat(2), fc.nat(39), fc.array(fc.nat(2 ** 27), { maxLength: 9 }), (a, b, rest) => {
      const oid = [a, b, ...rest].join(".");
      const content = Buffer.from(forge.asn1.oidToDer(oid).getBytes(), "latin1");
      expect(oidOf({ tag: 6, content, bytes: content })).toBe(oid);
    });
  });

  test("refuses endless nesting", () => {
    expect(refusalOf(() => unpack(Buffer.alloc(1_000_000, "3080", "hex")))).toBe("IWNL5604E");
  });
});

describe("Base64", () => {
  const blocks = fc.array(bytes(1), { minLength: 1, maxLength: 3 });
  const pemOf = (all) => all.map((one) => armoured("CERTIFICATE", one)).join("");
  const read = (file) => readArmour(file).blocks.map((block) => block.bytes);

  test("is read in any encoding, with any line ends and any words around it", () => {
    const encoding = fc.constantFrom("utf8", "utf16le", "utf16be", "utf32le", "windows-1252");
    const ending = fc.constantFrom("\n", "\r\n", "\r", " \n\n", "\n> ", "\u00a0\n", "", "\\n");
    holds(blocks, encoding, ending, fc.boolean(), fc.lorem(), (all, as, end, addBOM, words) => {
      const text = `${words}\n${pemOf(all)}${words}`.replaceAll("\n", end);
      expect(read(iconv.encode(text, as, { addBOM }))).toEqual(all);
    });
  });

  test("is read from EBCDIC records of any length and ending", () => {
    const ending = fc.constantFrom([0x15], [0x25], []);
    holds(blocks, fc.nat(133), ending, (all, width, end) => {
      expect(read(toEbcdic(pemOf(all), width, end))).toEqual(all);
    });
  });

  test("that is cut short is refused as that", () => {
    holds(bytes(1), fc.nat(), (one, at) => {
      const pem = pemOf([one]);
      const cut = Buffer.from(pem.slice(0, 6 + (at % (pem.length - 10))));
      expect(refusalOf(() => readArmour(cut))).toBe("IWNL5603E");
    });
  });
});

describe("JKS", () => {
  const entries = fc.array(
    fc.record({
      alias: fc.string(),
      key: fc.option(bytes(), { nil: undefined }),
      chain: fc.array(bytes(), { minLength: 1, maxLength: 3 }),
    }),
    { maxLength: 4 },
  );

  test("gives every certificate of any store", () => {
    holds(entries, (all) => {
      const wanted = all.flatMap(({ key, chain }) => (key ? chain : chain.slice(0, 1)));
      expect(readJavaKeyStore(javaKeyStore(all)).certificates).toEqual(wanted);
    });
  });

  test("that is cut short is refused as that", () => {
    holds(entries, fc.nat(), (all, at) => {
      const store = javaKeyStore(all);
      const cut = store.subarray(0, 4 + (at % (store.length - 4)));
      expect(refusalOf(() => unpack(cut))).toBe("IWNL5603E");
    });
  });
});

test("any bytes, however they start, are unpacked or refused", () => {
  const start = fc.constantFrom("", "3080", "308105", "30820010", "feedfeed00000002", "2d2d2d2d2d");
  holds(start, bytes(), (hex, rest) => {
    const file = Buffer.concat([Buffer.from(hex, "hex"), rest]);
    expect(refusalOf(() => unpack(file)) ?? "IWNL").toMatch(/^IWNL/);
  });
});
