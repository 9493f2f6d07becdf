/** Made at first use, since loading its locale would be a fifth of csmcli's start-up. */
let list: Intl.ListFormat | undefined;

export const count = (amount: number, noun: string, plural = `${noun}s`) =>
  `${amount.toLocaleString("en-US")} ${amount === 1 ? noun : plural}`;

/** For a limit, which is a whole number of KiB or MiB. */
export const size = (bytes: number) =>
  bytes < 2 ** 20 ? `${bytes / 2 ** 10} KiB` : `${bytes / 2 ** 20} MiB`;

/** "a, b and c", naming at most `limit` of them. */
export function listed(items: Iterable<string>, limit = 4): string {
  const all = [...items];
  list ??= new Intl.ListFormat("en-GB");
  return list.format(
    all.length > limit ? [...all.slice(0, limit - 1), `${all.length - limit + 1} more`] : all,
  );
}

export const capitalized = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

export const hex = (number: number, digits: number) =>
  number.toString(16).toUpperCase().padStart(digits, "0");
