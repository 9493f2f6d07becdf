import type { Services } from "@/server/services/context";
import { sealedValues } from "@/server/store/sealed-values";

/** A shorter text would match by chance. */
const SHORTEST = 6;
const REMOVED = "[removed]";
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----[^]{0,20000}?-----END [A-Z ]*-----/g;

/** A secret is one text, or JSON with several. */
function textsIn(secret: string): string[] {
  const texts = [secret];
  try {
    JSON.parse(secret, (_key, value: unknown) => typeof value === "string" && texts.push(value));
  } catch {
    // It was one text.
  }
  return texts;
}

/** Nothing writes a secret on purpose. This takes out any that a user typed in the wrong field. */
export async function scrubber(services: Pick<Services, "db" | "secrets" | "metrics">) {
  const stored = (await sealedValues(services.db)).map(({ sealed }) =>
    services.secrets.unseal(sealed),
  );
  const spellings = [...stored, await services.metrics.token()]
    .flatMap((secret) => textsIn(secret ?? ""))
    .filter((text) => text.length >= SHORTEST)
    .flatMap((text) => [text, JSON.stringify(text).slice(1, -1)]);
  const longestFirst = [...new Set(spellings)].sort((one, other) => other.length - one.length);
  return (text: string) =>
    longestFirst
      .reduce((safe, secret) => safe.replaceAll(secret, REMOVED), text)
      .replace(PRIVATE_KEY, REMOVED);
}
