import { expect, test } from "vitest";
import { ArrayError } from "./contract";
import { LineMeter, REPLY_LIMITS } from "./reply-limits";
import { rowsOf } from "./svc/replies";

test.each([
  ["rows", "\n".repeat(1_000), REPLY_LIMITS.rows / 1_000],
  ["lineLength", "a".repeat(1_000), REPLY_LIMITS.lineLength / 1_000],
  ["bytes", Buffer.from("\n".padStart(2 ** 16)), REPLY_LIMITS.bytes / 2 ** 16],
])("a reply may reach its limit of %s, and not pass it", (limit, chunk, fitting) => {
  const meter = new LineMeter();
  const verdicts = Array.from({ length: fitting + 1 }, () => meter.add(chunk));
  expect([verdicts.findIndex(Boolean), verdicts.at(-1)]).toEqual([fitting, limit]);
});

test("an SVC listing of too many cells is not split into them", () => {
  const stdout = `id${"!".repeat(2_999)}\n`.repeat(1_002);
  expect(() => rowsOf("lsvdisk", { stdout, stderr: "", exitCode: 0 })).toThrow("3,000,000 values");
});

test("an error quotes only the start of a long reply", () => {
  expect(new ArrayError("refused", { id: "", text: "a".repeat(9_000) }).message).toHaveLength(
    4_001,
  );
});
