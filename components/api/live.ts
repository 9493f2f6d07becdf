/** The tab's one WebSocket. It says what kind of thing has changed, and the queries do the rest. */
import type { Query } from "@tanstack/react-query";
import { createTRPCClient, createWSClient, wsLink } from "@trpc/client";
import { serverNow } from "@/components/ui/clock";
import { createStore } from "@/components/ui/store";
import type { AppRouter, Outputs } from "@/server/api/trpc/router";
import { API_PATH, queryClient, recheckLogin, trpc } from "./client";

type Router = keyof Outputs;
type Topic = Outputs["live"]["changes"] extends AsyncIterable<{ topics: (infer T)[] }> ? T : never;

/** The routers whose answers each topic can change. */
const AFFECTS: Record<Topic, Router[]> = {
  sessions: [
    "sessions",
    "copySets",
    "snapshots",
    "storage",
    "paths",
    "hosts",
    "readiness",
    "search",
  ],
  hosts: ["hosts", "sessions", "readiness"],
  storage: [
    "storage",
    "sessions",
    "copySets",
    "snapshots",
    "paths",
    "hosts",
    "readiness",
    "discovery",
  ],
  events: ["events"],
  alerts: ["alerts"],
  access: ["auth", "access", "account", "approvals", "sessions"],
  settings: ["settings", "backups", "diagnostics", "readiness"],
  certificates: ["certificates", "readiness"],
  approvals: ["approvals"],
  runbooks: ["runbooks", "schedules", "readiness"],
  servers: ["servers", "readiness"],
};

const KEEP_ALIVE = { enabled: true, intervalMs: 3000, pongTimeoutMs: 4000 };
const RETRY_MS = 1500;

type Connection = { state: "connecting" | "live" } | { state: "lost"; since: number };

const connection = createStore<Connection>({ state: "connecting" });

export const useConnection = connection.useValue;

const refreshes = new Map<Router, { again: boolean; done: Promise<void> }>();

/** One round at a time for each router: a stream of changes neither starves it nor is missed. */
function refresh(router: Router): Promise<void> {
  const running = refreshes.get(router);
  if (running) {
    running.again = true;
    return running.done;
  }
  const filter = { queryKey: [[router]], predicate: (query: Query) => !query.meta?.snapshot };
  const round = async () => {
    // An answer that is already on its way may be from before the change.
    await queryClient.cancelQueries(filter);
    await queryClient.invalidateQueries(filter);
    const again = refreshes.get(router)?.again;
    refreshes.delete(router);
    if (again) void refresh(router);
  };
  const done = round();
  refreshes.set(router, { again: false, done });
  return done;
}

/** Follows the server's changes until the function that it returns is called. */
export function followChanges(): () => void {
  let losses = 0;
  let stopped = false;
  let retry: ReturnType<typeof setTimeout> | undefined;

  function onLost() {
    if (stopped) return;
    losses++;
    if (connection.get().state !== "lost") connection.set({ state: "lost", since: serverNow() });
    // A socket that is turned away does not say why.
    void queryClient.invalidateQueries(trpc.auth.me.queryFilter());
  }

  async function onChanges(topics: Topic[]) {
    const lossesBefore = losses;
    await Promise.all([...new Set(topics.flatMap((topic) => AFFECTS[topic]))].map(refresh));
    // The first batch names every topic, so from here on all that is shown is fresh.
    if (losses === lossesBefore && connection.get().state !== "live") {
      connection.set({ state: "live" });
    }
  }

  const socket = createWSClient({
    url: location.origin.replace(/^http/, "ws") + API_PATH,
    keepAlive: KEEP_ALIVE,
    retryDelayMs: () => RETRY_MS,
    onClose: onLost,
    // After a missed pong the client closes the socket, but a silent server never confirms that.
    WebSocket: class extends WebSocket {
      override close() {
        onLost();
        super.close();
      }
    },
  });
  const client = createTRPCClient<AppRouter>({ links: [wsLink({ client: socket })] });
  const subscribe = () =>
    client.live.changes.subscribe(undefined, {
      onData: ({ topics }) => void onChanges(topics),
      onConnectionStateChange: ({ error }) => error && onLost(),
      onError(error) {
        onLost();
        recheckLogin(error);
        if (!stopped) retry = setTimeout(() => (subscription = subscribe()), RETRY_MS);
      },
    });
  let subscription = subscribe();

  return () => {
    stopped = true;
    losses++;
    clearTimeout(retry);
    subscription.unsubscribe();
    void socket.close();
    connection.set({ state: "connecting" });
  };
}
