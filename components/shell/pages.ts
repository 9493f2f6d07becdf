import {
  Archive,
  ArrowRightLeft,
  Bell,
  Cable,
  Cpu,
  Database,
  FlaskConical,
  LayoutDashboard,
  ListChecks,
  type LucideIcon,
  ScrollText,
  Server,
  ServerCog,
  Settings,
  ShieldCheck,
  UserCheck,
  Users,
} from "lucide-react";
import type { ComponentType } from "react";
import { WaitingCount } from "@/components/approvals/waiting-count";
import { useHasLab } from "@/components/lab/client";
import type { Permission } from "@/server/domain/access";
import { TroubleCount } from "./trouble-count";

export interface PageLink {
  href: string;
  label: string;
  icon: LucideIcon;
  /** Pages that have no link of their own, and count as part of this one. */
  includes?: string[];
  needs?: Permission;
  /** A hook, for a page that only some servers have. */
  useIsOffered?: () => boolean;
  Marker?: ComponentType;
}

/** The navigation, in order. A new page is a folder in app/ and a row here. */
export const PAGES: PageLink[] = [
  { href: "/", label: "Overview", icon: LayoutDashboard, Marker: TroubleCount },
  {
    href: "/sessions",
    label: "Sessions",
    icon: ArrowRightLeft,
    includes: ["/session", "/new-session", "/discovery"],
  },
  {
    href: "/runbooks",
    label: "Runbooks",
    icon: ListChecks,
    includes: ["/runbook", "/edit-runbook", "/run"],
  },
  { href: "/storage", label: "Storage systems", icon: Server, includes: ["/system"] },
  { href: "/volumes", label: "Volumes", icon: Database },
  { href: "/paths", label: "Paths", icon: Cable },
  { href: "/hosts", label: "Hosts", icon: Cpu },
  { href: "/approvals", label: "Approvals", icon: UserCheck, Marker: WaitingCount },
  { href: "/events", label: "Events", icon: ScrollText },
  { href: "/alerts", label: "Alerts", icon: Bell },
  { href: "/certificates", label: "Certificates", icon: ShieldCheck },
  { href: "/servers", label: "Servers", icon: ServerCog },
  { href: "/users", label: "Users", icon: Users, needs: "administer" },
  { href: "/backups", label: "Backups and logs", icon: Archive, needs: "administer" },
  { href: "/settings", label: "Settings", icon: Settings, needs: "administer" },
  { href: "/lab", label: "Lab", icon: FlaskConical, useIsOffered: useHasLab },
];
