import type { Services } from "@/server/services/context";
import { sealedValues } from "@/server/store/sealed-values";

/** A shorter text would match by chance. */
const SHORTEST = 6;
const REMOVED = "[removed]";
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----[^]{0,20000}?-----END [A-Z ]*-----/g;

/** Models that seal more than secrets, with the keys that hold theirs. */
const SECRET_KEYS: Record<string, RegExp> = { Approval: /password/i };

/** What was sealed is one text, or JSON with several. */
function textsIn(unsealed: string, keys = /^/): string[] {
  const texts = [unsealed];
  try {
    JSON.parse(unsealed, (key, value: unknown) => {
      if (typeof value === "string" && keys.test(key)) texts.push(value);
    });
  } catch {
    // It was one text.
  }
  return texts;
}

/** Nothing writes a secret on purpose. This takes out any that a user typed in the wrong field. */
export async function scrubber(services: Pick<Services, "db" | "secrets" | "metrics">) {
  const stored = (await sealedValues(services.db)).flatMap(({ model, sealed }) =>
    textsIn(services.secrets.unseal(sealed) ?? "", SECRET_KEYS[model]),
  );
  const spellings = [...stored, await services.metrics.token()]
    .filter((text) => text.length >= SHORTEST)
    .flatMap((text) => [text, JSON.stringify(text).slice(1, -1)]);
  const longestFirst = [...new Set(spellings)].sort((one, other) => other.length - one.length);
  return (text: string) =>
    longestFirst
      .reduce((safe, secret) => safe.replaceAll(secret, REMOVED), text)
      .replace(PRIVATE_KEY, REMOVED);
}
