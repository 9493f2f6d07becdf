import {
  Archive,
  ArrowRightLeft,
  Bell,
  Cable,
  CalendarClock,
  Cpu,
  Database,
  FlaskConical,
  LayoutDashboard,
  ListChecks,
  type LucideIcon,
  Plus,
  Radar,
  ScrollText,
  Server,
  ServerCog,
  Settings,
  ShieldCheck,
  Smartphone,
  UserCheck,
  Users,
} from "lucide-react";
import type { ComponentType } from "react";
import { WaitingCount } from "@/components/approvals/waiting-count";
import { useAbout } from "@/components/lab/client";
import { WaitingRuns } from "@/components/runbooks/waiting-runs";
import { holds, type Permission } from "@/server/domain/access";
import { TroubleCount } from "./trouble-count";
import { useUser } from "./user";

export interface Destination {
  href: string;
  label: string;
  icon: LucideIcon;
  /** Other words by which the palette finds it. */
  keywords?: string;
  needs?: Permission;
  /** For a page that only a server with this extension has. */
  extension?: string;
}

export interface PageLink extends Destination {
  /** Pages that have no link of their own, and count as part of this one. */
  includes?: string[];
  Marker?: ComponentType;
}

/** The navigation, in order. A new page is a folder in app/ and a row here. */
const SECTIONS: { title?: string; pages: PageLink[] }[] = [
  {
    pages: [
      {
        href: "/",
        label: "Overview",
        icon: LayoutDashboard,
        keywords: "home readiness sites",
        Marker: TroubleCount,
      },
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
        keywords: "drills",
        includes: ["/runbook", "/edit-runbook", "/run"],
        Marker: WaitingRuns,
      },
      {
        href: "/approvals",
        label: "Approvals",
        icon: UserCheck,
        keywords: "dual control",
        Marker: WaitingCount,
      },
      { href: "/events", label: "Events", icon: ScrollText, keywords: "audit log" },
    ],
  },
  {
    title: "Storage",
    pages: [
      {
        href: "/storage",
        label: "Storage systems",
        icon: Server,
        keywords: "arrays",
        includes: ["/system"],
      },
      { href: "/volumes", label: "Volumes", icon: Database, keywords: "protect" },
      { href: "/paths", label: "Paths", icon: Cable, keywords: "port pairings" },
      { href: "/hosts", label: "Hosts", icon: Cpu, keywords: "HyperSwap z/OS AIX" },
    ],
  },
  {
    title: "Administration",
    pages: [
      { href: "/alerts", label: "Alerts", icon: Bell, keywords: "SNMP email syslog maintenance" },
      { href: "/certificates", label: "Certificates", icon: ShieldCheck, keywords: "trust TLS" },
      { href: "/servers", label: "Servers", icon: ServerCog, keywords: "standby takeover" },
      {
        href: "/users",
        label: "Users",
        icon: Users,
        keywords: "groups roles directory LDAP",
        needs: "administer",
      },
      {
        href: "/backups",
        label: "Backups and logs",
        icon: Archive,
        keywords: "tracing",
        needs: "administer",
      },
      {
        href: "/settings",
        label: "Settings",
        icon: Settings,
        keywords: "heartbeat",
        needs: "administer",
      },
    ],
  },
  {
    title: "Demo",
    pages: [
      { href: "/lab", label: "Lab", icon: FlaskConical, keywords: "faults", extension: "lab" },
    ],
  },
];

/** The palette offers these as well. */
const SHORTCUTS: Destination[] = [
  { href: "/new-session", label: "New session", icon: Plus, keywords: "create", needs: "operate" },
  { href: "/discovery", label: "Discover replication", icon: Radar, keywords: "take over" },
  { href: "/edit-runbook", label: "New runbook", icon: Plus, keywords: "create", needs: "operate" },
  { href: "/runbooks?tab=schedules", label: "Schedules", icon: CalendarClock },
  { href: "/account", label: "Codes and API tokens", icon: Smartphone, keywords: "account" },
];

function useIsOffered() {
  const { role } = useUser();
  const extensions = useAbout().data?.extensions ?? [];
  return ({ needs = "view", extension }: Destination) =>
    holds(role, needs) && (!extension || extensions.includes(extension));
}

/** As this user sees them on this server. */
export function useSections() {
  const isOffered = useIsOffered();
  return SECTIONS.map(({ title, pages }) => ({ title, pages: pages.filter(isOffered) })).filter(
    ({ pages }) => pages.length > 0,
  );
}

export const useDestinations = () =>
  [...SECTIONS.flatMap(({ pages }) => pages), ...SHORTCUTS].filter(useIsOffered());
