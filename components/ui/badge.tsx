import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { type Tone, TONE_ICONS } from "./tone";

const LOOKS = {
  pill: "gap-1 rounded-full bg-tone-soft py-0.5 pr-2 pl-1.5 text-xs font-medium [&>svg]:size-3.5",
  plain: "gap-1.5 font-medium [&>svg]:size-3.5",
  large: "gap-2 text-lg font-semibold [&>svg]:size-5",
};

export type BadgeLook = keyof typeof LOOKS;

interface BadgeProps {
  tone: Tone;
  icon?: LucideIcon;
  look?: BadgeLook;
  children: ReactNode;
}

export function Badge({ tone, icon, look = "pill", children }: BadgeProps) {
  const Icon = icon ?? TONE_ICONS[tone];
  return (
    <span
      data-tone={tone}
      className={clsx(
        "text-tone inline-flex items-center align-top whitespace-nowrap",
        LOOKS[look],
      )}
    >
      <Icon />
      {children}
    </span>
  );
}

/** A label that says nothing of health. */
export function Tag({ children }: { children: ReactNode }) {
  return (
    <span className="bg-sunken text-muted inline-block rounded border px-1.5 py-px text-xs font-medium whitespace-nowrap">
      {children}
    </span>
  );
}
