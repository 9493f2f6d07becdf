import { RateLimiterMemory } from "rate-limiter-flexible";
import { accessMessages } from "@/server/domain/messages/access";

interface Guesser {
  account: string;
  address: string;
}

const WINDOW_SECONDS = 5 * 60;

/** The account's own limit is the loosest, so that one address cannot lock out the others. */
const LIMITS = [
  { wrongPasswords: 5, key: ({ account, address }: Guesser) => `${address} ${account}` },
  { wrongPasswords: 30, key: ({ address }: Guesser) => address },
  { wrongPasswords: 100, key: ({ account }: Guesser) => account },
];

/** Slows down guessing. Only wrong passwords count, so no number of right ones can trip it. */
export class PasswordThrottle {
  readonly #limits = LIMITS.map(({ wrongPasswords, key }) => ({
    key,
    counts: new RateLimiterMemory({ points: wrongPasswords, duration: WINDOW_SECONDS }),
  }));
  #lastCheck: Promise<unknown> = Promise.resolve();

  /** Checks run one at a time: otherwise a burst of guesses would all start under the limit. */
  check(guesser: Guesser, isRight: () => Promise<boolean>): Promise<boolean> {
    const result = this.#lastCheck.then(() => this.#checkNow(guesser, isRight));
    this.#lastCheck = result.catch(() => undefined);
    return result;
  }

  async #checkNow(guesser: Guesser, isRight: () => Promise<boolean>) {
    for (const { counts, key } of this.#limits) {
      const used = await counts.get(key(guesser));
      if (used?.remainingPoints === 0) throw accessMessages.throttled(used.msBeforeNext);
    }
    if (await isRight()) {
      const [accountAtAddress] = this.#limits;
      await accountAtAddress?.counts.delete(accountAtAddress.key(guesser));
      return true;
    }
    for (const { counts, key } of this.#limits) await counts.penalty(key(guesser));
    return false;
  }
}
