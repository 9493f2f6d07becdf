import { draw } from "@/simulator/random";

/** Seeded choices: the same seed gives the same run. */
export class Dice {
  #throws = 0;

  constructor(private readonly seed: number) {}

  below(limit: number) {
    return draw(this.seed, `throw ${this.#throws++}`) % limit;
  }

  oneIn(times: number) {
    return this.below(times) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  weighted<Item>(items: [number, Item][]): Item {
    return this.pick(items.flatMap(([weight, item]) => Array<Item>(weight).fill(item)));
  }
}
