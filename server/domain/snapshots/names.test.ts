import { expect, test } from "vitest";
import { checkGroupName } from "./names";

test.each([undefined, "a", "Before patch 1.2_b-~", "x".repeat(63), "most-recently"])(
  "%s is taken",
  (name) => expect(() => checkGroupName(name)).not.toThrow(),
);

test.each([
  ["", "It is empty"],
  ["x".repeat(64), "It has 64 characters, and XIV takes 63"],
  [" padded", "starts or ends with a space"],
  ['a"b', 'It has "\\""'],
  ["line\nbreak", 'It has "\\n"'],
  ["Größe", 'It has "ö"'],
  ["last-replicated-x", "start with last-replicated- for its mirrors"],
])("%j is refused at its field", (name, why) => {
  expect(() => checkGroupName(name)).toThrow(
    expect.objectContaining({ field: "newName", message: expect.stringContaining(why) }),
  );
});
