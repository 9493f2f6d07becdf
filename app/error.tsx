"use client";

import { Page } from "@/components/ui/page";
import { Failed } from "@/components/ui/states";

export default function PageError({ error }: { error: Error }) {
  return (
    <Page title="This page stopped" summary="The fault is in the page. Copy sessions carry on.">
      <Failed query={{ data: undefined, error, refetch: () => location.reload() }} />
    </Page>
  );
}
