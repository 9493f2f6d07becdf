"use client";

import { Page } from "@/components/ui/page";
import { Tabs } from "@/components/ui/tabs";
import { PairingsTab } from "./pairings-tab";
import { PathsTab } from "./paths-tab";

const TABS = [
  { id: "paths", label: "Paths", content: <PathsTab /> },
  { id: "pairings", label: "Port pairings", content: <PairingsTab /> },
];

export function PathsPage() {
  return (
    <Page
      title="Paths"
      summary="A path carries copying from one LSS to another, over up to 8 port pairs."
    >
      <Tabs label="Paths and pairings" tabs={TABS} />
    </Page>
  );
}
