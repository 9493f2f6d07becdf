import {
  CircleCheck,
  CircleDashed,
  CircleHelp,
  Info,
  type LucideIcon,
  OctagonAlert,
  TriangleAlert,
} from "lucide-react";
import type { Severity } from "@/server/domain/messages/message";

/** What a colour means. Each tone has a shape of its own, so colour is never the only signal. */
export const TONE_ICONS = {
  ok: CircleCheck,
  warning: TriangleAlert,
  danger: OctagonAlert,
  unknown: CircleHelp,
  info: Info,
  neutral: CircleDashed,
} satisfies Record<string, LucideIcon>;

export type Tone = keyof typeof TONE_ICONS;

export const SEVERITY_TONES: Record<Severity, Tone> = {
  info: "info",
  warning: "warning",
  error: "danger",
};
