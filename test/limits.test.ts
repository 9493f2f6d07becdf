import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { limitConnections } from "@/server/api/http/connections";
import { REQUEST_LIMITS } from "@/server/api/http/limits";
import { MAX_ROWS } from "@/server/domain/csv/limits";
import { SESSION_TYPES } from "@/server/domain/session-types/catalog";
import { PasswordThrottle, SIGN_IN_LIMITS } from "@/server/services/access/throttle";
import { FIELDS, limitsManual } from "./support/limits-manual";
import { listening } from "./support/loopback";

const MARKER = "<!-- The rest is generated. To update it: npx vitest run test/limits -u -->";

test("the manual's tables are current", async () => {
  const filepath = `${import.meta.dirname}/../docs/limits.md`;
  const [byHand] = readFileSync(filepath, "utf8").split(MARKER);
  const text = [byHand, MARKER, limitsManual()].join("\n\n");
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted).toMatchFileSnapshot(filepath);
});

test("every text and list that a procedure takes has a limit", () => {
  const isFile = (path) => /\.(file|files\[\]|sealed)$/.test(path);
  const isFixed = ({ pattern }) => pattern && !/[*+]|,\}/.test(pattern);
  const open = FIELDS.filter(([path, field]) =>
    field.type === "string"
      ? !(field.maxLength || field.enum || field.const || isFixed(field) || isFile(path))
      : field.type === "array" && !field.maxItems && !field.prefixItems,
  );
  expect(FIELDS.length).toBeGreaterThan(500);
  expect(open.map(([path]) => path)).toEqual([]);
});

test("the most copy sets of any type fit in one call", () => {
  const roles = Math.max(...SESSION_TYPES.map((type) => type.roles.length));
  expect(MAX_ROWS * (roles + 1)).toBeLessThan(REQUEST_LIMITS.copySetValues);
});

test("an address with too many sign-ins waiting is refused, and no other", async () => {
  const throttle = new PasswordThrottle();
  const signIn = (address) => throttle.check({ account: "ann", address }, async () => true);
  const waiting = Array.from({ length: SIGN_IN_LIMITS.waiting }, () => signIn("here"));
  const [excess, other] = [signIn("here"), signIn("there")];
  await expect(excess).rejects.toMatchObject({ kind: "too-many", id: "IWNL5028E" });
  expect(await Promise.all([...waiting, other])).not.toContain(false);
  expect(await signIn("here")).toBe(true);
});

test("an address with too many connections is hung up on, until one of them ends", async () => {
  const [server, warnings] = [createServer(), []];
  limitConnections(server, 1, { warn: (facts) => warnings.push(facts) });
  server.on("connection", (socket) => socket.destroyed || socket.resume().write("hello"));
  const { host, port } = await listening(server);
  function dial() {
    const socket = connect(port, host).on("error", () => undefined);
    return new Promise((give) =>
      socket.on("data", () => give(socket)).on("close", () => give(null)),
    );
  }
  const first = await dial();
  expect([await dial(), await dial()]).toEqual([null, null]);
  expect(warnings).toEqual([{ address: host }]);
  await once(first.end(), "close");
  await expect.poll(dial).not.toBeNull();
});
