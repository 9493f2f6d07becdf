/** The seam between a driver and its transport. */
import type { Endpoint } from "@/server/domain/storage";

export const WRONG_PASSWORD = Symbol("wrong password");

export type Answer<Reply> = Reply | null | typeof WRONG_PASSWORD;

/** A signed-in management session, which takes one request at a time. */
export interface Link<Request, Reply> {
  readonly isOpen: boolean;
  /**
   * Null if the session ended, or was closed, before the reply came. A reply that cannot be read to
   * its end closes the session, and is an ArrayError.
   */
  ask(request: Request): Promise<Answer<Reply>>;
  close(): void;
}

/** Signs in, giving up when `signal` aborts. Any other failure is an ArrayError. */
export type OpenLink<Request, Reply> = (
  endpoint: Endpoint,
  signal: AbortSignal,
) => Promise<Link<Request, Reply> | typeof WRONG_PASSWORD>;

/** Links whose requests go through `ask`. */
export const intercepting =
  <Request, Reply>(
    open: OpenLink<Request, Reply>,
    ask: (
      link: Link<Request, Reply>,
      request: Request,
      endpoint: Endpoint,
    ) => Promise<Answer<Reply>>,
  ): OpenLink<Request, Reply> =>
  async (endpoint, signal) => {
    const link = await open(endpoint, signal);
    if (link === WRONG_PASSWORD) return link;
    return {
      get isOpen() {
        return link.isOpen;
      },
      close: () => link.close(),
      ask: (request) => ask(link, request, endpoint),
    };
  };
