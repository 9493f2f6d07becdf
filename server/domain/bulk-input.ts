/** Bounds the memory that reading JSON takes, which its length alone does not. */
import { z } from "zod";
import { count } from "./words";
import { finish, type Work } from "./work";

export const JSON_LIMITS = { depth: 32, keys: 1_000 };

const QUOTE = '"';

function endOfText(json: string, start: number) {
  for (let end = json.indexOf(QUOTE, start + 1); end >= 0; end = json.indexOf(QUOTE, end + 1)) {
    let backslashes = 0;
    while (json[end - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return json.length;
}

/**
 * The limit that `json` passes, in words, found without parsing it. Three bytes can become an
 * object of sixty, and each new key costs more than that.
 */
export function* excessIn(json: string, mostValues: number): Work<string | undefined> {
  const mark = /[",:[\]{}]/g;
  const keys = new Set<string>();
  let [values, depth, textStart, textEnd] = [1, 0, 0, 0];
  for (let steps = 1; mark.test(json); steps++) {
    const at = mark.lastIndex - 1;
    const found = json.charAt(at);
    if (found === QUOTE) {
      [textStart, textEnd] = [at, endOfText(json, at)];
      mark.lastIndex = textEnd + 1;
    } else if (found === ":") {
      keys.add(json.slice(textStart, textEnd));
      textEnd = textStart;
      if (keys.size > JSON_LIMITS.keys) return count(JSON_LIMITS.keys, "different JSON key");
    } else if (found === "]" || found === "}") {
      depth--;
    } else {
      if (++values > mostValues) return count(mostValues, "JSON value");
      if (found !== "," && ++depth > JSON_LIMITS.depth)
        return `${JSON_LIMITS.depth} levels of JSON`;
    }
    if (steps % 1_000 === 0) yield;
  }
  return undefined;
}

/** Stops at the first bad item, where `z.array` would keep an issue for each. */
export function* readItems<Item extends z.ZodType>(
  item: Item,
  given: unknown[],
  context: z.RefinementCtx,
): Work<z.output<Item>[]> {
  const items: z.output<Item>[] = [];
  for (const one of given) {
    const result = item.safeParse(one);
    if (!result.success) {
      for (const { path, message } of result.error.issues) {
        context.addIssue({ code: "custom", path: [items.length, ...path], message });
      }
      return z.NEVER;
    }
    if (items.push(result.data) % 100 === 0) yield;
  }
  return items;
}

/** For a list that may be long. */
export const longList = <Item extends z.ZodType>(item: Item, least = 0) =>
  z
    .array(z.unknown())
    .min(least)
    .transform((given, context) => finish(readItems(item, given, context)));
