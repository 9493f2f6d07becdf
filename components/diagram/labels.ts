import type { Role } from "@/server/domain/roles";
import type { SiteView } from "@/server/domain/views";

const ROLE_KINDS: Partial<Record<string, string>> = {
  H: "Host volumes",
  T: "Target volumes",
  I: "Intermediate",
  J: "Journal",
};

export const roleKind = (role: Role) => ROLE_KINDS[role.charAt(0)] ?? role;

export const siteName = ({ site, location }: Pick<SiteView, "site" | "location">) =>
  location ? `Site ${site} · ${location}` : `Site ${site}`;

export const shortened = (text: string, length: number) =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;
