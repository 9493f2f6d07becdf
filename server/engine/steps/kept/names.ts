import { createHash } from "node:crypto";
import type { Link } from "@/server/domain/session-types/definition";
import type { Session } from "@/server/engine/session";

const [NAME_PART, HASH_PART] = [8, 6];

/**
 * What a session's consistency group is called on the arrays. It is worked out and not stored, so
 * that a group is found again after any crash. Older code takes 15 characters, the first a letter.
 */
export function groupName({ id, name }: Session, link?: Link): string {
  const roles = link ? [link.from, link.to].sort() : [];
  const hash = createHash("sha256")
    .update([id, ...roles].join())
    .digest("hex");
  const readable = name.replace(/\W/g, "_").replace(/^[\d_]*/, "") || "session";
  return `${readable.slice(0, NAME_PART)}_${hash.slice(0, HASH_PART)}`;
}
