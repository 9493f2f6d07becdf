/** What was lately said to the arrays, and by them. Sign-ins happen below it, and are never seen. */
import type { Family } from "@/server/domain/ids";
import { addressText } from "@/server/domain/servers";
import type { Endpoint } from "@/server/domain/storage";
import { intercepting, WRONG_PASSWORD, type Answer, type OpenLink } from "./link";

export interface Exchange {
  at: string;
  family: Family;
  address: string;
  request: string;
  /** Null until it comes, or if it could not be read to its end. */
  reply: string | null;
  tookMs: number | null;
}

/** How a protocol reads as text. `reply` may stop once it is past `limit`. */
export interface Wording<Request, Reply> {
  family: Family;
  request(request: Request): string;
  reply(reply: Reply, limit: number): string;
}

export const RING_CHARACTERS = 4_000_000;
const TEXT_LIMITS = { usual: 16_000, traced: 500_000 };
/** About what an exchange takes besides its texts. */
const OVERHEAD = 200;

function excerpt(text: string, limit: number, { password }: Endpoint): string {
  const start = text.slice(0, limit + password.length);
  const safe = password ? start.replaceAll(password, "*".repeat(password.length)) : start;
  // A copy, since a slice would keep all of a long reply alive.
  return Buffer.from(safe.length > limit ? `${safe.slice(0, limit)}…` : safe).toString();
}

export class Traffic {
  /** While it is set, it is given each exchange as that ends. */
  tracer: ((exchange: Exchange) => void) | undefined;
  /** With the size of each, oldest first. */
  readonly #ring = new Map<Exchange, number>();
  #size = 0;

  recent(): Exchange[] {
    return [...this.#ring.keys()];
  }

  watching<Request, Reply>(
    open: OpenLink<Request, Reply>,
    wording: Wording<Request, Reply>,
  ): OpenLink<Request, Reply> {
    return intercepting(open, (link, request, endpoint) =>
      this.#note(endpoint, wording, request, link.ask(request)),
    );
  }

  /** The request is already on its way. */
  async #note<Request, Reply>(
    endpoint: Endpoint,
    wording: Wording<Request, Reply>,
    request: Request,
    answer: Promise<Answer<Reply>>,
  ) {
    const began = new Date();
    const limit = this.tracer ? TEXT_LIMITS.traced : TEXT_LIMITS.usual;
    const exchange: Exchange = {
      at: began.toISOString(),
      family: wording.family,
      address: addressText(endpoint),
      request: excerpt(wording.request(request), limit, endpoint),
      reply: null,
      tookMs: null,
    };
    this.#keep(exchange);
    try {
      const reply = await answer.finally(() => (exchange.tookMs = Date.now() - began.getTime()));
      if (reply !== null && reply !== WRONG_PASSWORD) {
        exchange.reply = excerpt(wording.reply(reply, limit), limit, endpoint);
      }
      return reply;
    } finally {
      if (this.#ring.has(exchange)) this.#keep(exchange);
      this.tracer?.(exchange);
    }
  }

  #keep(exchange: Exchange) {
    const size = OVERHEAD + exchange.request.length + (exchange.reply?.length ?? 0);
    this.#size += size - (this.#ring.get(exchange) ?? 0);
    this.#ring.set(exchange, size);
    for (const [oldest, itsSize] of this.#ring) {
      if (this.#size <= RING_CHARACTERS) return;
      this.#ring.delete(oldest);
      this.#size -= itsSize;
    }
  }
}
