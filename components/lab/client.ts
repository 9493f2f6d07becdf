import { useQuery } from "@tanstack/react-query";
import { createTRPCClient, httpLink } from "@trpc/client";
import type { inferRouterOutputs } from "@trpc/server";
import { createTRPCOptionsProxy } from "@trpc/tanstack-react-query";
import type { LabRouter } from "@/cli/lockstep/demo/lab/router";
import { queryClient, SNAPSHOT, trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";

export type LabView = inferRouterOutputs<LabRouter>["status"];

export const lab = createTRPCOptionsProxy<LabRouter>({
  client: createTRPCClient<LabRouter>({ links: [httpLink({ url: "/api/extensions/lab" })] }),
  queryClient,
});

/** Mutation callbacks that keep a button busy until the page shows what it did. */
export const THEN_REFRESH = {
  onSettled: () => queryClient.invalidateQueries(lab.status.queryFilter()),
};

export const useAbout = () => useQuery(trpc.server.about.queryOptions(undefined, SNAPSHOT));

export const useHasLab = () => useAbout().data?.extensions.includes("lab") ?? false;

/** Why the Lab's buttons cannot be pressed, if they cannot. */
export const useOnlyLooking = () => !useMay("operate") && "A monitor can only look.";
