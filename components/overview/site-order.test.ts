import { expect, test } from "vitest";
import { orderAlong } from "./site-order";

const order = (links) =>
  orderAlong(
    [..."ABCD"].map((location) => ({ location })),
    links.map(([from, to]) => ({ from, to })),
  )
    .map(({ location }) => location)
    .join("");

test("sites follow the flow of data, and those without a link come last", () => {
  expect(order(["CD", "DA", "BB"])).toBe("CDAB");
});

test("sites that copy to each other are all placed", () => {
  expect(order(["AB", "BA", "BD"])).toBe("ABDC");
});
