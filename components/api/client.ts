import { MutationCache, QueryCache, QueryClient } from "@tanstack/react-query";
import { createTRPCClient, httpLink } from "@trpc/client";
import { createTRPCOptionsProxy } from "@trpc/tanstack-react-query";
import { noteServerDate } from "@/components/ui/clock";
import type { AppRouter } from "@/server/api/trpc/router";
import { problemOf } from "./problem";

export const API_PATH = "/api/trpc";

/** Changes are pushed. This only bounds how long a change that nobody announced can go unseen. */
const REFETCH_MS = 15_000;

/** Asks who is signed in when a call suggests that nobody is, or that their role has changed. */
export function recheckLogin(error: unknown) {
  const { code } = problemOf(error);
  if (code === "UNAUTHORIZED" || code === "FORBIDDEN") {
    void queryClient.invalidateQueries(trpc.auth.me.queryFilter());
  }
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: recheckLogin }),
  mutationCache: new MutationCache({ onError: recheckLogin }),
  defaultOptions: {
    // A browser with no route to the internet calls itself offline, and may still reach Lockstep.
    // Nothing is kept for a page that was left, so that going back never shows old health as new.
    queries: { networkMode: "always", retry: false, gcTime: 0, refetchInterval: REFETCH_MS },
    mutations: { networkMode: "always", gcTime: 0 },
  },
});

/** Calls are not batched, so that a slow one never holds up a session's status. */
export const api = createTRPCClient<AppRouter>({
  links: [
    httpLink({
      url: API_PATH,
      async fetch(url, request) {
        const response = await fetch(url, request);
        noteServerDate(response.headers.get("date"));
        return response;
      },
    }),
  ],
});

export const trpc = createTRPCOptionsProxy<AppRouter>({ client: api, queryClient });

/** Query options for an answer that must hold still while someone reads it and decides. */
export const SNAPSHOT = {
  meta: { snapshot: true },
  refetchInterval: false,
  staleTime: Infinity,
} as const;
