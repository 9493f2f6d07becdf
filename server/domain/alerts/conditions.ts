import { alertMessages } from "@/server/domain/messages/alerts";
import { certificateMessages } from "@/server/domain/messages/certificates";
import { driverMessages } from "@/server/domain/messages/drivers";
import { severityOf, type Message, type Severity } from "@/server/domain/messages/message";
import { operationsMessages } from "@/server/domain/messages/operations";
import { pathMessages } from "@/server/domain/messages/paths";
import { rpoMessages } from "@/server/domain/messages/rpo";
import { runbookMessages } from "@/server/domain/messages/runbooks";
import { scheduleMessages } from "@/server/domain/messages/schedules";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { standbyMessages } from "@/server/domain/messages/standby";
import { swapMessages } from "@/server/domain/messages/swap";

interface Definition {
  label: string;
  /** Its notification's number in the MIB. */
  trap: number;
  /** The events that raise it, and those that say it is over. */
  messages: Pick<Message, "id">[];
}

/** Every alert is an event in the log. Rules store these keys, so released ones keep their names. */
export const CONDITIONS = {
  state: { label: "State change", trap: 1, messages: [sessionMessages.stateChanged] },
  status: {
    label: "Status change",
    trap: 2,
    messages: [
      sessionMessages.statusWorsened,
      sessionMessages.statusImproved,
      alertMessages.stillTroubled,
    ],
  },
  rpo: {
    label: "RPO threshold",
    trap: 3,
    messages: [
      sessionMessages.exposureHigh,
      sessionMessages.exposureSevere,
      rpoMessages.backUnder,
      rpoMessages.alertEnded,
    ],
  },
  protection: {
    label: "Freeze or HyperSwap",
    trap: 4,
    messages: [
      sessionMessages.frozen,
      swapMessages.triggered,
      swapMessages.swapped,
      swapMessages.stayed,
      swapMessages.partitioned,
      swapMessages.disabled,
    ],
  },
  connection: {
    label: "Lost connection",
    trap: 5,
    messages: [
      driverMessages.lostContact,
      driverMessages.backInContact,
      swapMessages.hostLost,
      swapMessages.hostBack,
      alertMessages.stillSilent,
    ],
  },
  path: { label: "Failed path", trap: 6, messages: [pathMessages.failed, pathMessages.recovered] },
  standby: {
    label: "Other server lost, or takeover",
    trap: 7,
    messages: [
      standbyMessages.partnerLost,
      standbyMessages.partnerBack,
      standbyMessages.activeLost,
      standbyMessages.becameActive,
    ],
  },
  certificate: {
    label: "Certificate expiry",
    trap: 8,
    messages: [
      certificateMessages.expiring,
      certificateMessages.hasExpired,
      certificateMessages.lapsed,
    ],
  },
  channel: { label: "Failing alert channel", trap: 9, messages: [alertMessages.failing] },
  runbook: {
    label: "Runbook or schedule",
    trap: 10,
    messages: [
      runbookMessages.failed,
      runbookMessages.waiting,
      scheduleMessages.missed,
      scheduleMessages.notStarted,
    ],
  },
  store: {
    label: "Lost database or full disk",
    trap: 11,
    messages: [operationsMessages.storeLost, operationsMessages.storeBack],
  },
} satisfies Record<string, Definition>;

export type Condition = keyof typeof CONDITIONS;
export const CONDITION_NAMES = Object.keys(CONDITIONS) as Condition[];

const BY_MESSAGE = new Map(
  CONDITION_NAMES.flatMap((name) => CONDITIONS[name].messages.map(({ id }) => [id, name] as const)),
);

export const conditionOf = (messageId: string) => BY_MESSAGE.get(messageId);

/** The log has these as warnings, but a Severe or Unknown session should wake someone. */
const GRAVE = [sessionMessages.statusWorsened.id, alertMessages.stillTroubled.id];

export const alertSeverityOf = (id: string): Severity =>
  GRAVE.includes(id) ? "error" : severityOf({ id });
