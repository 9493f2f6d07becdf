import type { SessionType } from "@/server/domain/session-types/definition";
import type { SessionView } from "@/server/domain/views";

type Known = Pick<SessionView, "globalMirror" | "recoverable"> & Pick<SessionType, "keeper">;

/** Why a Global Mirror session has no data exposure to show. */
export function whyNoExposure({ globalMirror, recoverable, keeper }: Known): string {
  if (!globalMirror) return "Global Mirror is not running.";
  return keeper === "array" && recoverable.verdict === "Yes"
    ? "The array gives no figure: it dates its copy only while Global Mirror is stopped or sends in cycles."
    : "Global Mirror has no recoverable group yet.";
}
