"use client";

import { Lock } from "lucide-react";
import { useMay } from "@/components/shell/user";
import { Page } from "@/components/ui/page";
import { Empty } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { DirectoryTab } from "./directory-tab";
import { GroupsTab } from "./groups-tab";
import { RolesTab } from "./roles-tab";
import { UsersTab } from "./users-tab";

const TABS = [
  { id: "users", label: "Users", content: <UsersTab /> },
  { id: "groups", label: "Groups", content: <GroupsTab /> },
  { id: "roles", label: "Roles", content: <RolesTab /> },
  { id: "directory", label: "Directory", content: <DirectoryTab /> },
];

export function UsersPage() {
  return (
    <Page
      title="Users"
      summary="Who can sign in, and what they may do. Changes take effect at once."
    >
      {useMay("administer") ? (
        <Tabs label="Access" tabs={TABS} />
      ) : (
        <Empty icon={Lock} tone="neutral" title="Only an administrator can manage users" />
      )}
    </Page>
  );
}
