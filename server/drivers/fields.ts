import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "./contract";

/** A word without its case, spaces or punctuation, in which releases vary. */
export const bare = (name: string) => name.toLowerCase().replace(/[^a-z0-9]/g, "");

export const unreadable = (command: string, problem: string) =>
  new ArrayError("unknown", driverMessages.unreadable(command, problem));

/** Named values. Names match without case, spaces or punctuation. */
export class Fields {
  constructor(
    private readonly command: string,
    private readonly find: (name: string) => number,
    private readonly values: string[],
    /** What is printed for no value, if not nothing. */
    private readonly none = "",
  ) {}

  has(name: string): boolean {
    return this.find(name) >= 0;
  }

  optional(name: string): string | undefined {
    const value = this.values[this.find(name)]?.trim();
    return value === this.none || value === "" ? undefined : value;
  }

  text(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw unreadable(this.command, `it gives no ${name}`);
    return value;
  }

  /** The number that the value starts with. */
  number(name: string, radix = 10): number | undefined {
    const value = parseInt(this.optional(name) ?? "", radix);
    return Number.isNaN(value) ? undefined : value;
  }

  isOn(name: string): boolean {
    return /^(enabled|true|yes|on)$/i.test(this.optional(name) ?? "");
  }
}

/** An exact name wins. With `byPrefix`, the first that starts with it will do. */
export function finder(names: string[], { byPrefix = false } = {}) {
  const known = names.map(bare);
  const found = new Map<string, number>();
  return (name: string) => {
    let index = found.get(name);
    if (index === undefined) {
      const exact = known.indexOf(bare(name));
      index =
        exact >= 0 || !byPrefix ? exact : known.findIndex((one) => one.startsWith(bare(name)));
      found.set(name, index);
    }
    return index;
  };
}
