/** Counts what each holder has at once, such as connections, and forgets those who have none. */
export class Quota {
  readonly #held = new Map<string, number>();
  #total = 0;

  constructor(
    private readonly each: number,
    private readonly inAll = Infinity,
  ) {}

  /** Gives what hands it back, to be called once. Undefined if there is no room. */
  take(holder: string): (() => void) | undefined {
    if ((this.#held.get(holder) ?? 0) >= this.each || this.#total >= this.inAll) return undefined;
    this.#add(holder, 1);
    return () => this.#add(holder, -1);
  }

  #add(holder: string, change: number) {
    const held = (this.#held.get(holder) ?? 0) + change;
    this.#total += change;
    if (held > 0) this.#held.set(holder, held);
    else this.#held.delete(holder);
  }
}
