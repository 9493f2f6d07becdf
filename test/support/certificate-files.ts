import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** One of the files that test/certificates/make.sh makes. */
export const samplePath = (name: string) =>
  fileURLToPath(new URL(`../certificates/${name}`, import.meta.url));

export const sample = (name: string) => readFileSync(samplePath(name));

/** As the API takes files. */
export const sent = (...files: (string | Buffer)[]) =>
  files.map((file) => Buffer.from(file).toString("base64"));

/** What iconv makes of the characters in IBM-1047. */
const ASCII = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=- ";
const EBCDIC = Buffer.from(
  "c1c2c3c4c5c6c7c8c9d1d2d3d4d5d6d7d8d9e2e3e4e5e6e7e8e9818283848586878889919293949596979899a2a3a4a5a6a7a8a9f0f1f2f3f4f5f6f7f8f94e617e6040",
  "hex",
);

/** PEM as a binary transfer brings it from a data set: records padded to `width`, then `ending`. */
export const toEbcdic = (pem: string, width: number, ending: number[]) =>
  Buffer.from(
    pem.split("\n").flatMap((line) => {
      const codes = [...line.padEnd(width)].map((character) => EBCDIC[ASCII.indexOf(character)]);
      return [...codes, ...ending];
    }),
  );

/** A JKS whose digest is left at zero. An entry without a key is a trusted certificate. */
export function javaKeyStore(entries: { alias: string; key?: Buffer; chain: Buffer[] }[]) {
  const number = (value: number, size = 4) =>
    Buffer.from(value.toString(16).padStart(size * 2, "0"), "hex");
  const sized = (bytes: Buffer, size = 4) => [number(bytes.length, size), bytes];
  const text = (words: string) => sized(Buffer.from(words), 2);
  const certificate = (der: Buffer) => [...text("X.509"), ...sized(der)];
  return Buffer.concat([
    ...[0xfeedfeed, 2, entries.length].map((value) => number(value)),
    ...entries.flatMap(({ alias, key, chain }) => [
      number(key ? 1 : 2),
      ...text(alias),
      number(0, 8),
      ...(key
        ? [...sized(key), number(chain.length), ...chain.flatMap(certificate)]
        : certificate(chain[0])),
    ]),
    Buffer.alloc(20),
  ]);
}
