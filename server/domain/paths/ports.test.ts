import { expect, test } from "vitest";
import { parsePathEnd, parsePort } from "./ports";

test.each([
  ["I0230", "I0230"],
  ["0x008c", "I008C"],
  [" 00ff ", "I00FF"],
  ["0X10", "I0010"],
  ["10", undefined],
  ["0x00230", undefined],
  ["I0230 -force", undefined],
  ["", undefined],
])("the port %j is %s", (text, port) => {
  expect(parsePort(text)).toBe(port);
});

test.each([
  ["DS8000:2107.AAA11:LSS:15.0x0330", "DS8000:2107.AAA11:LSS:15", "I0330"],
  ["ess:2105.ccc31:lss:10.00ff", "ESS:2105.CCC31:LSS:10", "I00FF"],
  ["ESS:2105.CCC31:12.1", "ESS:2105.CCC31:LSS:12", "I0001"],
  ["DS:1750.13AAA11:2.I0100", "DS6000:1750.AAA11:LSS:02", "I0100"],
  ["2107.75AAA11:12.230", "DS8000:2107.AAA11:LSS:12", "I0230"],
  ["DS8000:2107.AAA11:LSS:15", "DS8000:2107.AAA11:LSS:15", undefined],
])("%s is an end of a path", (text, lss, port) => {
  expect(parsePathEnd(text)).toEqual({ lss, port });
});

test.each([
  "ESS:2107.AAA11:LSS:15",
  "DS8000:2107.AAA11:VOL:1500",
  "DS8000:BOX:2107.AAA11",
  "2145.AAA11:10",
  "2107.AAA11:100",
  "2107.AAA11:10.",
])("%s is not", (text) => {
  expect(parsePathEnd(text)).toBeUndefined();
});
