"use client";

import { Page } from "@/components/ui/page";
import { ExportEvents, VerifyEvents } from "./audit-buttons";
import { EventsTable } from "./events-table";

export function EventsPage() {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return (
    <Page
      title="Events"
      summary={`Every change, refusal and fault, newest first. Times are in ${timeZone}.`}
      actions={
        <>
          <VerifyEvents />
          <ExportEvents />
        </>
      }
    >
      <EventsTable />
    </Page>
  );
}
