/** The requests of open console tabs, without the browsers, whose drawing is another machine's work. */
import { setTimeout as pause } from "node:timers/promises";
import { createTRPCClient, createWSClient, wsLink } from "@trpc/client";
import { WebSocket as NodeWebSocket } from "ws";
import type { AppRouter } from "@/server/api/trpc/router";
import type { Site } from "./site";

/** Somebody turns a page of pairs this often. */
const BROWSE_MS = 2_000;
const PAGE_ROWS = 50;

/** A session page: it fetches its queries again whenever the server announces a change. */
async function openTab({ api, url, token, arrays }: Site, name: string, closed: AbortSignal) {
  const socket = createWSClient({
    url: `${url.replace("http", "ws")}/api/trpc`,
    WebSocket: class extends NodeWebSocket {
      constructor(address: string) {
        super(address, { headers: { authorization: `Bearer ${token}` } });
      }
    } as unknown as typeof WebSocket,
  });
  let dueAt = 0;
  let failure: Error | undefined;
  createTRPCClient<AppRouter>({ links: [wsLink({ client: socket })] }).live.changes.subscribe(
    undefined,
    {
      onData({ topics }) {
        if (topics.includes("sessions") || topics.includes("storage")) dueAt = 0;
      },
      onError: (error) => (failure = error),
    },
  );

  const pages = Math.ceil(arrays.volumes.flat().length / PAGE_ROWS);
  try {
    for (let turn = 0; !closed.aborted;) {
      await pause(50);
      if (failure) throw failure;
      if (Date.now() < dueAt) continue;
      dueAt = Date.now() + BROWSE_MS;
      const offset = ((turn++ * 97) % pages) * PAGE_ROWS;
      await Promise.all([
        api.sessions.overview.query(),
        api.sessions.get.query({ name }),
        api.sessions.pairs.query({ name, offset, limit: PAGE_ROWS }),
      ]);
    }
  } finally {
    await socket.close();
  }
}

/** Keeps `count` tabs open on a session for as long as `work` takes. */
export async function withConsoles<Result>(
  site: Site,
  session: string,
  count: number,
  work: () => Promise<Result>,
): Promise<Result> {
  const closing = new AbortController();
  const tabs = Array.from({ length: count }, async (_, index) => {
    await pause((index * BROWSE_MS) / count);
    await openTab(site, session, closing.signal);
  });
  const [result] = await Promise.all([work().finally(() => closing.abort()), ...tabs]);
  return result;
}
