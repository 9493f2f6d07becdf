import { standbyMessages } from "@/server/domain/messages/standby";
import { addressText, type PairStatus, type ServerAddress } from "@/server/domain/servers";
import type { Services } from "@/server/services/context";
import type { Pair } from "./pair";
import { systemsHeardBy, type Report } from "./partner-link";

export interface ServerView extends ServerAddress {
  isThis: boolean;
  role: "active" | "standby";
  fingerprint: string | null;
  /** Its own connections to storage systems. Null while it is not heard. */
  systems: Report["systems"] | null;
}

interface Standing {
  status: PairStatus;
  problem: string | null;
}

/** A takeover that comes after the hold time cannot freeze in time. */
function leaseProblem({ engine }: Services, { parts }: Pair) {
  const { durationMs } = parts.lease;
  const short = engine.sessions
    .all()
    .find(({ survey }) =>
      survey.legs.some(({ pairs }) => (pairs.holdMs ?? Infinity) <= durationMs),
    );
  return short
    ? `The lease of ${durationMs / 1000} s is not shorter than the hold time of session ${short.name}. Lower --lease-seconds.`
    : null;
}

function standingOf(services: Services, pair: Pair): Standing {
  const { partner, partnerReport, state, databaseProblem } = pair;
  const { isActive } = services.duty;
  if (state.superseded)
    return { status: "Superseded", problem: standbyMessages.superseded().message };
  if (databaseProblem) {
    return {
      status: "Disconnected",
      problem: `This server cannot use its database: ${databaseProblem}`,
    };
  }
  if (!isActive && !pair.isPaired)
    return { status: "Not Paired", problem: standbyMessages.notPaired().message };
  if (!partner) return { status: "No Standby", problem: null };
  if (!partnerReport) {
    return {
      status: "Disconnected",
      problem: pair.link.problem ?? `${addressText(partner)} has not been heard.`,
    };
  }
  if (isActive ? partnerReport.isBehind : state.hasLapsed) {
    const problem = "The standby's database is more than a lease behind the active server's.";
    return { status: "Synchronization Pending", problem };
  }
  return { status: "Synchronized", problem: leaseProblem(services, pair) };
}

/** The management servers, as this one sees them. */
export function describeServers(services: Services) {
  const { pair, duty, address, engine } = services;
  const own: ServerView = {
    ...address,
    isThis: true,
    role: duty.isActive ? "active" : "standby",
    fingerprint: pair?.id ?? null,
    systems: systemsHeardBy(engine),
  };
  const other: ServerView | undefined = pair?.partner && {
    host: pair.partner.host,
    port: pair.partner.port,
    isThis: false,
    role: duty.isActive ? "standby" : "active",
    fingerprint: pair.partner.id,
    systems: pair.partnerReport?.systems ?? null,
  };
  const alone: Standing = { status: "No Standby", problem: null };
  return {
    role: own.role,
    ...(pair ? standingOf(services, pair) : alone),
    servers: (duty.isActive ? [own, other] : [other, own]).flatMap((one) => one ?? []),
    /** Null on SQLite. */
    lease: pair && {
      epoch: pair.state.epoch,
      seconds: pair.parts.lease.durationMs / 1000,
      isReplica: pair.state.isReplica,
    },
  };
}
