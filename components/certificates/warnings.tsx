import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { trpc } from "@/components/api/client";
import { Notice } from "@/components/ui/notice";
import { count } from "@/server/domain/words";

const MOST_SHOWN = 4;

/** Nothing, unless a certificate needs attention. */
export function CertificateWarnings({ action }: { action?: ReactNode }) {
  const { data = [] } = useQuery(trpc.certificates.warnings.queryOptions());
  if (data.length === 0) return null;
  return (
    <Notice tone="warning" title="Certificates need attention" action={action}>
      {data.slice(0, MOST_SHOWN).map(({ text }, at) => (
        <p key={at}>{text}</p>
      ))}
      {data.length > MOST_SHOWN && <p>And {count(data.length - MOST_SHOWN, "other")}.</p>}
    </Notice>
  );
}
