"use client";

import { Lock } from "lucide-react";
import { useMay } from "@/components/shell/user";
import { Page } from "@/components/ui/page";
import { Empty } from "@/components/ui/states";
import { Backups } from "./backups";
import { Diagnostics } from "./diagnostics";

export function BackupsPage() {
  return (
    <Page
      title="Backups and logs"
      summary="What brings this server back, and what support will ask for."
    >
      {useMay("administer") ? (
        <div className="max-w-5xl space-y-4">
          <Backups />
          <Diagnostics />
        </div>
      ) : (
        <Empty icon={Lock} tone="neutral" title="Only an administrator can see backups and logs" />
      )}
    </Page>
  );
}
