import { useQuery } from "@tanstack/react-query";
import { Eye } from "lucide-react";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { Notice } from "@/components/ui/notice";

export function StandbyNotice() {
  const { data } = useQuery(trpc.servers.status.queryOptions());
  if (data?.role !== "standby") return null;
  const isCurrent = data.status === "Synchronized";
  return (
    <Notice
      tone={isCurrent ? "neutral" : "warning"}
      icon={Eye}
      role="status"
      title="Read-only: this is the standby server"
    >
      {isCurrent
        ? "Make changes on the active server."
        : "It is not synchronized with the active server, so what it shows may be behind."}{" "}
      <Link href="/servers" className="underline">
        Open Servers
      </Link>
    </Notice>
  );
}
