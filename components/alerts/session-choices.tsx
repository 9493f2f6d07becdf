import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { WHOLE_LIST } from "@/components/api/limits";
import { CheckList } from "@/components/ui/check-list";

export function SessionChoices({ legend, initial = [] }: { legend: string; initial?: string[] }) {
  const { data } = useQuery(trpc.sessions.list.queryOptions({ sort: "name", ...WHOLE_LIST }));
  const choices = data?.rows.map(({ name }) => name);
  return <CheckList name="sessions" legend={legend} choices={choices} initial={initial} />;
}
