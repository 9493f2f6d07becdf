import { expect, test, vi } from "vitest";
import { trySending } from "./deliver";

test("a server that has begun to stop sends nothing more", async () => {
  const work = vi.fn(async () => undefined);
  const bounds = { trust: { authorities: [], client: null }, stopping: AbortSignal.abort() };
  expect(await trySending(work, bounds)).toContain("Nothing was sent");
  expect(work).not.toHaveBeenCalled();
});
