import { joins, type Faults } from "@/simulator/faults";

/** What a background copy between two systems would send in one tick. */
export interface Transfer {
  from: string;
  to: string;
  mib: number;
}

/** Cuts the transfers down to a fair share of each limited link. */
export function shareBandwidth(transfers: Transfer[], { limits }: Faults, seconds: number) {
  for (const limit of limits) {
    const onLink = transfers.filter(({ from, to }) => joins(limit, from, to));
    let left = limit.mibPerSecond * seconds;
    for (const [index, transfer] of onLink.sort((a, b) => a.mib - b.mib).entries()) {
      transfer.mib = Math.min(transfer.mib, left / (onLink.length - index));
      left -= transfer.mib;
    }
  }
}
