import { PassThrough } from "node:stream";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hostDriversOver } from "./driver";
import { readLines } from "./lines";

const SETTINGS = { id: "h", host: "h", port: 1, username: "u", password: "p", serverName: null };
const HELLO = { result: { version: 1, type: "zos", name: "PLEX", freezes: true } };
const READING = { members: ["A"], devicesRevision: "1", configs: [] };

/** A host that answers each operation as told, or never. */
function scripted(answers) {
  const asked = [];
  const drivers = hostDriversOver(async (_settings, listener) => ({
    send(line) {
      const { id, op } = JSON.parse(line);
      asked.push(op);
      const answer = { hello: HELLO, ...answers }[op];
      if (!answer) return;
      listener.onLine(typeof answer === "string" ? answer : JSON.stringify({ id, ...answer }));
    },
    close: () => undefined,
  }));
  return { asked, driver: drivers.connect(SETTINGS, () => undefined) };
}

const error = (code) => ({ error: { code, text: "No." } });

describe("the host driver", () => {
  it("tries a wrong password once, on any of its connections", async () => {
    const { asked, driver } = scripted({ hello: error("wrong-password") });
    await Promise.allSettled([driver.read(1_000), driver.devices()]);
    await expect(driver.hello()).rejects.toThrow("will not try it again");
    expect(asked).toEqual(["hello"]);
  });

  it("keeps its connection, and polls beside a call that is slow", async () => {
    const { asked, driver } = scripted({ read: { result: READING } });
    const slow = driver.validate("c");
    await driver.read(1_000).then(() => driver.read(1_000));
    expect(asked).toEqual(["hello", "validate", "read", "read"]);
    driver.close();
    await expect(slow).rejects.toMatchObject({ failure: "unknown" });
  });

  it.each([
    [{ hello: error("unsupported-version") }, "unreachable", "does not speak version 1"],
    [{ hello: "220 FTP ready" }, "unreachable", "does not speak Lockstep's agent protocol"],
    [{ read: error("a-later-code") }, "refused", "The host says: No."],
    [{ read: { result: { ...READING, members: [] } } }, "unknown", "not understood: members"],
    [{ read: "<html>" }, "unknown", "was lost"],
  ])("takes %j as %s", async (answers, failure, words) => {
    const message = expect.stringContaining(words);
    await expect(scripted(answers).driver.read(1_000)).rejects.toMatchObject({ failure, message });
  });
});

it("lines are the same however they are cut, up to the first that is too long", () => {
  const line = fc.string({ unit: "grapheme", maxLength: 12 }).map((text) => JSON.stringify(text));
  const property = fc.property(fc.array(line), fc.integer({ min: 1, max: 50 }), (lines, size) => {
    const [stream, read] = [new PassThrough(), []];
    readLines(
      stream,
      () => 30,
      (text) => read.push(text),
      () => read.push(null),
    );
    const bytes = Buffer.from(lines.map((text) => `${text}\n`).join(""));
    for (let at = 0; at < bytes.length; at += size)
      stream.emit("data", bytes.subarray(at, at + size));
    const long = lines.findIndex((text) => Buffer.byteLength(text) > 30);
    expect(read).toEqual(long < 0 ? lines : [...lines.slice(0, long), null]);
  });
  fc.assert(property, { seed: 1 });
});
