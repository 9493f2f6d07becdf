/** One list for a session: the findings of its status, and those of the checks. */
import type { StatusCheck } from "@/server/domain/views";
import { SEVERITIES, type Check, type Guidance, type Severity } from "./check";
import { SERVER_CHECKS, SESSION_CHECKS } from "./checks";
import type { ServerFacts, SessionFacts } from "./facts";
import { STATUS_CHECKS } from "./status-checks";

/** Scripts match on these, so a released one keeps its name. */
export type CheckId = StatusCheck | keyof typeof SESSION_CHECKS | keyof typeof SERVER_CHECKS;

export interface ReadinessFinding {
  check: CheckId;
  title: string;
  severity: Severity;
  /** Recover, given now, would fail or would leave less than a consistent copy. */
  blocks: boolean;
  text: string;
  remedy: string;
}

export interface Assessment {
  /** Nothing blocks recovery. */
  ready: boolean;
  /** Those that block come first, then the worst. */
  findings: ReadinessFinding[];
}

type Ranked = Pick<ReadinessFinding, "blocks" | "severity">;

export const worstFirst = (one: Ranked, other: Ranked) =>
  Number(other.blocks) - Number(one.blocks) ||
  SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity);

function guidance<Facts>({ title, blocks, remedy }: Guidance<Facts>, facts: Facts) {
  return { title, remedy, blocks: typeof blocks === "function" ? blocks(facts) : !!blocks };
}

function run<Facts>(checks: Partial<Record<CheckId, Check<Facts>>>, facts: Facts) {
  return Object.entries(checks).flatMap(([id, check]) =>
    [check.find(facts)].flat().flatMap((text): ReadinessFinding[] => {
      if (!text) return [];
      return [{ check: id as CheckId, severity: check.severity, text, ...guidance(check, facts) }];
    }),
  );
}

export const serverFindings = (facts: ServerFacts) => run(SERVER_CHECKS, facts).sort(worstFirst);

export function sessionFindings(facts: SessionFacts): ReadinessFinding[] {
  const ofStatus = facts.view.findings.map(({ check, status, text }) => {
    return { check, severity: status, text, ...guidance(STATUS_CHECKS[check], facts) };
  });
  return [...ofStatus, ...run(SESSION_CHECKS, facts)].sort(worstFirst);
}

export function assess(facts: SessionFacts): Assessment {
  const findings = [...sessionFindings(facts), ...serverFindings(facts.server)].sort(worstFirst);
  return { ready: !findings.some(({ blocks }) => blocks), findings };
}
