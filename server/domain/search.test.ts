import { expect, test } from "vitest";
import { bestMatches } from "./search";

const ROWS = [
  ["archive", "Old payroll runs"],
  ["test payroll", ""],
  ["payroll-eu", "Frankfurt"],
  ["Payroll", "London"],
  ["mail", "London"],
];

test.each([
  [" PAYROLL ", ["Payroll", "payroll-eu", "test payroll", "archive"]],
  ["london pay", ["Payroll"]],
  ["pay.*", []],
])("%j finds %j", (text, names) => {
  expect(bestMatches(ROWS, text, (row) => row).map(([name]) => name)).toEqual(names);
});
