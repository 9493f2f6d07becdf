import { skipToken, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { WHOLE_LIST } from "@/components/api/limits";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";

export type System = Outputs["storage"]["systems"]["get"];

/** DS8000 2107.AAA11, SVC NORTH or V7000 SOUTH */
export const systemName = (id: string) =>
  id.replace("STORWIZE-", "").replace(/:(BOX|CLUSTER):/, " ");

export const systemHref = (id: string) => `/system?${new URLSearchParams({ id }).toString()}`;

export function SystemLink({ id }: { id: string }) {
  return (
    <Link href={systemHref(id)} className="link whitespace-nowrap">
      {systemName(id)}
    </Link>
  );
}

const HEALTH: Record<System["health"]["state"], { tone: Tone; word: string }> = {
  connected: { tone: "ok", word: "Connected" },
  connecting: { tone: "neutral", word: "Connecting" },
  silent: { tone: "unknown", word: "Silent" },
};

type HealthProps = Pick<System["health"], "state"> & { identityChanged?: boolean };

export function HealthBadge({ state, identityChanged }: HealthProps) {
  if (identityChanged) return <Badge tone="danger">Identity changed</Badge>;
  const { tone, word } = HEALTH[state];
  return <Badge tone={tone}>{word}</Badge>;
}

/** For choosing from. Undefined until they are loaded. */
export const useSystems = () =>
  useQuery(trpc.storage.systems.list.queryOptions(WHOLE_LIST)).data?.rows;

/** Those that have LSSs and paths. */
export const useDsSystems = () => useSystems()?.filter(({ family }) => family === "ds");

export const systemChoice = ({ id, location }: System) => ({
  value: id,
  label: location ? `${systemName(id)} (${location})` : systemName(id),
});

export const useLocations = () =>
  useQuery(trpc.storage.locations.list.queryOptions()).data?.map(({ name }) => name) ?? [];

/** Its LSSs, I/O groups or pools. */
export const useContainers = (system: string | undefined) =>
  useQuery(trpc.storage.containers.list.queryOptions(system ? { system } : skipToken)).data ?? [];
