import { count } from "@/server/domain/words";
import { message } from "./message";

export const readinessMessages = {
  ready: message(
    "IWNL4701I",
    (session: string, findings: number) =>
      `Nothing blocks the recovery of session ${session}.${findings > 0 ? ` It has ${count(findings, "finding")} to look at.` : ""}`,
  ),
  /** @remedy Follow the remedy of each finding that blocks recovery. */
  blocked: message(
    "IWNL4702E",
    (session: string, reasons: string[]) =>
      `Session ${session} is not ready for recovery. ${reasons.join(" ")}`,
  ),
};
