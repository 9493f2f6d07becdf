import type { Situation } from "@/server/domain/status/survey";
import type { Finding } from "@/server/domain/views";
import { listed } from "@/server/domain/words";
import { swapLegOf } from "./policy";
import { hyperSwapView } from "./readiness";

/** What is wrong with a session's hosts, or with its last swap. */
export function swapFindings(situation: Situation): Finding[] {
  const { route, runtime } = situation;
  const { attempt, last } = runtime.swap;
  const [view, leg] = [hyperSwapView(situation), swapLegOf(route)];
  const inSync = leg && runtime.evidence[leg.to]?.kind === "mirroring";
  const partitioned = (view?.hosts ?? []).flatMap(({ members }) =>
    members.filter((one) => one.partitioned),
  );
  const swapped = route.phase === "available" ? last : null;
  const stranded = swapped?.leftBehind ?? [];
  const out = new Set([...partitioned.map(({ name }) => name), ...(swapped?.partitioned ?? [])]);
  const findings: [Finding["check"], Finding["status"], string | false | null | undefined][] = [
    [
      "swap-cut-short",
      "Severe",
      attempt &&
        "A swap was cut short, and not every host has said which volumes it is on. Start nothing until they have.",
    ],
    [
      "hosts-left-behind",
      "Severe",
      stranded.length > 0 &&
        `${listed(stranded)} did not follow the swap, and may be writing to the old volumes. Stop them.`,
    ],
    [
      "swap-not-ready",
      "Warning",
      inSync &&
        view?.obstacle &&
        `${view.swaps ? "HyperSwap" : "The hardened freeze"} is not ready. ${view.obstacle}`,
    ],
    [
      "swap-shares-lss-pair",
      "Warning",
      view?.swaps &&
        situation.frozenWith.length > 0 &&
        `It shares an LSS pair with ${listed(situation.frozenWith)}. When either swaps or freezes, the other stops and cannot swap.`,
    ],
    ["partitioned", "Warning", out.size > 0 && `Partitioned out: ${listed([...out])}.`],
  ];
  return findings.flatMap(([check, status, text]) => (text ? { check, status, text } : []));
}
