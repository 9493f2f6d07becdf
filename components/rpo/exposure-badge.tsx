import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import { limitOf, thresholdsPassed, type Threshold } from "@/server/domain/rpo/alarm";
import type { GlobalMirrorView } from "@/server/domain/views";

export const THRESHOLD_LOOKS: Record<Threshold, { label: string; tone: Tone }> = {
  warning: { label: "Warning", tone: "warning" },
  severe: { label: "Severe", tone: "danger" },
};

/** The worst threshold that is passed. The warning one shows nowhere else: it sets no status. */
export function ExposureBadge({ view }: { view: GlobalMirrorView | null }) {
  const worst = view && thresholdsPassed(view).at(-1);
  if (!worst) return null;
  return (
    <Badge tone={THRESHOLD_LOOKS[worst].tone}>
      Past the {worst} threshold of {limitOf(view, worst)} s
    </Badge>
  );
}
