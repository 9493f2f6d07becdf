import { RateLimiterMemory } from "rate-limiter-flexible";
import { accessMessages } from "@/server/domain/messages/access";
import type { Refusal } from "@/server/domain/messages/message";
import { serverMessages } from "@/server/domain/messages/server";
import { Quota } from "@/server/domain/quota";

interface Guesser {
  account: string;
  address: string;
  /** Told of the first refusal under a limit. The rest cost nothing to send, so could fill a log. */
  onFirstRefusal: (refusal: Refusal) => Promise<void>;
}

export const SIGN_IN_LIMITS = {
  windowMinutes: 5,
  /** Wrong passwords. The account's is the loosest, so that one address cannot lock out the others. */
  ofAccountAtAddress: 5,
  ofAddress: 30,
  ofAccount: 100,
  /** From one address, right or wrong. */
  waiting: 200,
};

const WINDOW_SECONDS = SIGN_IN_LIMITS.windowMinutes * 60;

const LIMITS = [
  {
    wrongPasswords: SIGN_IN_LIMITS.ofAccountAtAddress,
    key: ({ account, address }: Guesser) => `${address} ${account}`,
  },
  { wrongPasswords: SIGN_IN_LIMITS.ofAddress, key: ({ address }: Guesser) => address },
  { wrongPasswords: SIGN_IN_LIMITS.ofAccount, key: ({ account }: Guesser) => account },
];

/** Slows down guessing. Only wrong passwords count, so no number of right ones can trip it. */
export class PasswordThrottle {
  readonly #limits = LIMITS.map(({ wrongPasswords, key }) => ({
    key,
    counts: new RateLimiterMemory({ points: wrongPasswords, duration: WINDOW_SECONDS }),
  }));
  readonly #waiting = new Quota(SIGN_IN_LIMITS.waiting);
  #lastCheck: Promise<unknown> = Promise.resolve();

  /** Checks run one at a time: otherwise a burst of guesses would all start under the limit. */
  check(guesser: Guesser, isRight: () => Promise<boolean>): Promise<boolean> {
    const giveBack = this.#waiting.take(guesser.address);
    if (!giveBack) return Promise.reject(serverMessages.tooManySignIns(SIGN_IN_LIMITS.waiting));
    const result = this.#lastCheck.then(() => this.#checkNow(guesser, isRight)).finally(giveBack);
    this.#lastCheck = result.catch(() => undefined);
    return result;
  }

  async #checkNow(guesser: Guesser, isRight: () => Promise<boolean>) {
    for (const { counts, key } of this.#limits) {
      const used = await counts.get(key(guesser));
      if (used?.remainingPoints !== 0 || used.msBeforeNext <= 0) continue;
      const refusal = accessMessages.throttled(used.msBeforeNext);
      const { consumedPoints } = await counts.penalty(key(guesser));
      if (consumedPoints === counts.points + 1) await guesser.onFirstRefusal(refusal);
      throw refusal;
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
