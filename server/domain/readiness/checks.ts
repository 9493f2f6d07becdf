/** What a session's status does not show, and would still matter on the day. */
import { DAY, MINUTE, SECOND } from "@/server/domain/durations";
import { limitOf, thresholdsPassed } from "@/server/domain/rpo/alarm";
import { DRILL_DAYS, practiceCopyOn } from "@/server/domain/runbooks/drill";
import { copyOf } from "@/server/domain/session-types/definition";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { count, listed } from "@/server/domain/words";
import type { Check } from "./check";
import type { ServerFacts, SessionFacts } from "./facts";
import { listedLssPairs, missingWaysBack, shortLss, singlePaths, unpairedPaths } from "./paths";
import { recoveryRoles } from "./status-checks";

/** Two daily backups have been missed. */
const STALE_BACKUP_MS = 2 * DAY;

const spanOf = (ms: number) =>
  ms < 2 * MINUTE ? `${Math.round(ms / SECOND)} s` : `${Math.round(ms / MINUTE)} minutes`;

function notRecoverable({ view: { recoverable, findings }, situation: { route } }: SessionFacts) {
  const isSaid = findings.some(({ check }) => check === "unverified" || check === "unusable-copy");
  if (recoverable.verdict === "Yes" || route.phase === "defined" || isSaid) return null;
  return recoverable.reason;
}

function unprotected({ situation }: SessionFacts) {
  const { recovered, legs, host } = situation.route;
  const hasCopy = legs.some(
    (leg) => leg.from === host && recoverabilityOf(situation, copyOf(leg)).verdict === "Yes",
  );
  return recovered && !hasCopy && `Hosts write to ${host}, and nothing keeps a copy of it.`;
}

function sharedLssPairs({ neighbours, view }: SessionFacts) {
  const isSaid = view.findings.some(({ check }) => check === "swap-shares-lss-pair");
  const shared = isSaid ? [] : neighbours.filter(({ sessions }) => sessions.length > 0);
  const others = new Set(shared.flatMap(({ sessions }) => sessions));
  const mixed = neighbours.filter(({ foreignPairs }) => foreignPairs > 0);
  const pairs = mixed.reduce((sum, { foreignPairs }) => sum + foreignPairs, 0);
  return [
    shared.length > 0 &&
      `It shares ${listedLssPairs(shared)} with ${listed(others)}. A freeze of one stops the others there.`,
    mixed.length > 0 &&
      `It shares ${listedLssPairs(mixed)} with ${count(pairs, "pair")} that no session holds. A freeze by either side stops both.`,
  ];
}

function looseVolumes({ looseVolumes }: SessionFacts) {
  const volumes = [...looseVolumes.values()].flat();
  const lsss = listed([...looseVolumes.keys()].map(shortLss), 3);
  return (
    volumes.length > 0 &&
    `No session copies ${count(volumes.length, "volume")} on ${lsss}, such as ${volumes[0] ?? ""}.`
  );
}

function changedGroups({ survey, situation, view }: SessionFacts) {
  if (view.busyWith || view.state !== "Prepared") return [];
  return survey.legs.flatMap(({ leg, groups }) => {
    if (groups?.master?.state !== "running") return [];
    const { intervalSeconds, coordinationMs, drainSeconds } = groups.master.tuning;
    const given = situation.runtime.groups[leg.from]?.tuning;
    // For the last two, a zero asks for the array's default, whatever that is.
    const differs =
      given &&
      (given.intervalSeconds !== intervalSeconds ||
        ![0, coordinationMs].includes(given.coordinationMs) ||
        ![0, drainSeconds].includes(given.drainSeconds));
    return (
      differs &&
      `Global Mirror at ${leg.from} was given another tuning: an interval of ${intervalSeconds} s, ${coordinationMs} ms to coordinate and ${drainSeconds} s to drain.`
    );
  });
}

function rpoPastWarning({ view: { globalMirror, busyWith } }: SessionFacts) {
  if (!globalMirror || busyWith || thresholdsPassed(globalMirror).at(-1) !== "warning") return null;
  return `The data exposure is past its warning threshold of ${limitOf(globalMirror, "warning") ?? 0} s.`;
}

function blindStandby({ server: { standby }, situation }: SessionFacts) {
  const targets = recoveryRoles(situation).flatMap((role) => situation.members.systems(role));
  const unheard = standby?.silent?.filter((system) => targets.includes(system)) ?? [];
  return (
    standby &&
    unheard.length > 0 &&
    `The standby at ${standby.address} gets no answer from ${listed(unheard)}, so it could not recover this session.`
  );
}

function overdueDrill({ situation, drilledAt, server: { now } }: SessionFacts) {
  if (drilledAt === null || !practiceCopyOn(situation.route)) return null;
  const days = Math.floor((now - drilledAt) / DAY);
  return days >= DRILL_DAYS && `Its last drill was ${count(days, "day")} ago.`;
}

export const SESSION_CHECKS = {
  "not-started": {
    title: "Not started",
    severity: "Advice",
    blocks: true,
    remedy: "Add its copy sets, and give its first command.",
    find: ({ situation }) => situation.route.phase === "defined" && "Nothing is being copied.",
  },
  "not-recoverable": {
    title: "No consistent copy is proven",
    severity: "Severe",
    blocks: true,
    remedy: "If the source is sound, Start and wait for Prepared.",
    find: notRecoverable,
  },
  unprotected: {
    title: "Recovered, and not yet protected again",
    severity: "Warning",
    blocks: true,
    remedy: "Once the other site is back, Start copying from the site where the hosts run.",
    find: unprotected,
  },
  "missing-volume": {
    title: "Volumes are missing",
    severity: "Severe",
    blocks: true,
    remedy: "Remove those copy sets, or make the volumes again and refresh the storage system.",
    find: ({ volumes: { missing } }) =>
      missing.length > 0 && `The arrays no longer list ${listed(missing)}.`,
  },
  "resized-volume": {
    title: "Volumes were resized",
    severity: "Severe",
    blocks: true,
    remedy: "Give every volume of those copy sets the same size, and refresh the storage system.",
    find: ({ volumes: { resized } }) =>
      resized.length > 0 && `Resized, unlike the rest of the copy set: ${listed(resized)}.`,
  },
  "single-path": {
    title: "A single path",
    severity: "Warning",
    remedy: "Add a port pair on another fabric, on the Paths page. A port pairing does so for all.",
    find: singlePaths,
  },
  "no-way-back": {
    title: "No path for the way back",
    severity: "Advice",
    remedy:
      "Add it on the Paths page, to know now that it works. Otherwise failback has to make it.",
    find: missingWaysBack,
  },
  "shared-lss-pair": {
    title: "An LSS pair is shared",
    severity: "Warning",
    remedy: "Put all of the LSS pair's volumes in one session, or give each its own LSSs.",
    find: sharedLssPairs,
  },
  "loose-volumes": {
    title: "Volumes on a mirrored LSS are in no session",
    severity: "Advice",
    remedy: "Add those that the applications use as copy sets, or a recovery will lack them.",
    find: looseVolumes,
  },
  "changed-outside": {
    title: "Settings differ on the arrays",
    severity: "Warning",
    remedy: "Suspend and Start put them back. If they were meant, change Lockstep's to match.",
    find: (facts) => [...changedGroups(facts), ...unpairedPaths(facts)],
  },
  "standby-cannot-reach": {
    title: "The standby cannot reach a target",
    severity: "Warning",
    remedy: "Sign in to the standby, and test that system's connection there.",
    find: blindStandby,
  },
  "rpo-warning": {
    title: "RPO past its warning threshold",
    severity: "Warning",
    remedy: "Look at the link's bandwidth, and at the RPO tab for the busiest LSSs.",
    find: rpoPastWarning,
  },
  "rpo-rising": {
    title: "RPO is rising toward its threshold",
    severity: "Warning",
    remedy: "Look at the link's bandwidth, and at the RPO tab for the busiest LSSs.",
    find: ({ rise }) =>
      rise &&
      `The data exposure has climbed from ${rise.fromSeconds} s to ${rise.toSeconds} s in ${spanOf(rise.overMs)}, toward its threshold of ${rise.limitSeconds} s.`,
  },
  "overdue-drill": {
    title: "A drill is overdue",
    severity: "Warning",
    remedy: `Run a drill, or schedule a practice copy. One stands for ${DRILL_DAYS} days.`,
    find: overdueDrill,
  },
  "no-drill": {
    title: "Never drilled",
    severity: "Advice",
    remedy: "Run a drill from the session's page, or with drillsess.",
    find: ({ situation, drilledAt }) =>
      drilledAt === null &&
      practiceCopyOn(situation.route) &&
      "It has practice volumes, and no drill has shown that its copy can be used.",
  },
} satisfies Record<string, Check<SessionFacts>>;

/** These concern every session alike. */
export const SERVER_CHECKS = {
  certificate: {
    title: "A certificate needs attention",
    severity: "Warning",
    remedy: "Replace it on the Certificates page.",
    find: ({ certificateWarnings }) => certificateWarnings,
  },
  "stale-backup": {
    title: "The backup is stale",
    severity: "Warning",
    remedy: "Make one on the Backups and logs page, and see that daily backups are on.",
    find: ({ backups: { newestAt, failure }, now }) => [
      failure,
      newestAt !== null &&
        now - newestAt > STALE_BACKUP_MS &&
        `The newest backup of this server is ${count(Math.floor((now - newestAt) / DAY), "day")} old.`,
    ],
  },
  "no-backup": {
    title: "There is no backup",
    severity: "Advice",
    remedy: "Make one on the Backups and logs page, and keep a copy at the recovery site.",
    find: ({ backups }) => backups.newestAt === null && "This server has no backup yet.",
  },
  "standby-unheard": {
    title: "The standby is not heard",
    severity: "Warning",
    remedy: "The Servers page says why. Until it is back, nothing takes over from this server.",
    find: ({ standby }) =>
      standby?.silent === null && `The standby at ${standby.address} does not answer.`,
  },
} satisfies Record<string, Check<ServerFacts>>;
