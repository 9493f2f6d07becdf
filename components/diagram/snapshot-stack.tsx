import type { Box } from "./layout";

interface StackProps {
  box: Box;
  cards: number;
  /** How far each card shows from behind the one in front. */
  step: number;
  radius: number;
}

/** Snapshot groups, as a pile of cards whose front one fills `box`. With none, an outline. */
export function SnapshotStack({ box, cards, step, radius }: StackProps) {
  if (cards === 0)
    return <rect {...box} rx={radius} strokeDasharray="3 3" className="stroke-edge fill-none" />;
  return Array.from({ length: cards }, (_, index) => {
    const shift = (cards - 1 - index) * step;
    return (
      <rect
        key={index}
        {...box}
        transform={`translate(${shift} ${-shift})`}
        rx={radius}
        className="fill-surface stroke-edge"
      />
    );
  });
}
