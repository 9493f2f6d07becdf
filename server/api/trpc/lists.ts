import { z } from "zod";
import { readItems } from "@/server/domain/bulk-input";
import { inSlices } from "@/server/services/in-slices";

/** For more items than can be checked at once while a freeze might be waiting. */
export const slicedList = <Item extends z.ZodType>(item: Item, least: number, most: number) =>
  (z.array(z.unknown()).min(least).max(most) as z.ZodType<unknown[], z.input<Item>[]>).transform(
    (given, context) => inSlices(readItems(item, given, context)),
  );
