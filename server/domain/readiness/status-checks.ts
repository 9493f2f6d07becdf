/** What each finding of a session's status means for recovery, and what to do about it. */
import { siteOf } from "@/server/domain/roles";
import { silentSystems, type Situation } from "@/server/domain/status/survey";
import type { StatusCheck } from "@/server/domain/views";
import type { Guidance } from "./check";
import type { SessionFacts } from "./facts";

/** The roles that Recover works on. A point-in-time copy is at its host's own site. */
export function recoveryRoles({ type, route }: Situation) {
  const sites = [...route.copies, ...route.legs.map(({ to }) => to)].map(siteOf);
  return type.roles.filter((role) => sites.includes(siteOf(role)));
}

export const STATUS_CHECKS: Record<StatusCheck, Guidance<SessionFacts>> = {
  unverified: {
    title: "Direction not confirmed",
    blocks: true,
    remedy: "Restore contact with the arrays, so that they can show which way it runs.",
  },
  "writes-held": {
    title: "Host writes are held",
    remedy: "Give Release I/O, or Recover if the source is lost.",
  },
  stopped: {
    title: "Copying has stopped",
    remedy: "Start it again once the cause is mended. Until then Recover loses every later write.",
  },
  "unusable-copy": {
    title: "The copy may not be usable",
    blocks: true,
    remedy: "Check the data before hosts rely on it, or make a new copy.",
  },
  "failed-over-outside": {
    title: "Failed over outside Lockstep",
    blocks: true,
    remedy:
      "Find out which site the hosts write to. Then Recover, or Start to overwrite the targets.",
  },
  "pairs-missing": {
    title: "Pairs are missing from the arrays",
    blocks: true,
    remedy: "Start establishes them, and copies those volumes whole.",
  },
  "groups-stopped": {
    title: "No consistency groups are forming",
    remedy: "Start sets the Global Mirror master going again.",
  },
  "rpo-severe": {
    title: "RPO past its severe threshold",
    remedy: "Look at the link's bandwidth, and at the RPO tab for the busiest LSSs.",
  },
  "catching-up": {
    title: "Not yet in step",
    remedy: "Wait for Prepared. After StartGC, that takes a Start.",
  },
  "no-consistency-option": {
    title: "A path cannot hold writes",
    blocks: true,
    remedy: "Give Start again. It copies nothing anew.",
  },
  "other-schedule": {
    title: "Another schedule on the array",
    remedy: "Give Start again, or set the session's rpo and schedule to the array's.",
  },
  "shared-group": {
    title: "Other pairs in the consistency group",
    remedy: "Add them as copy sets, or take them out of the group on the array.",
  },
  "degraded-path": {
    title: "A path has lost ports",
    remedy: "The Paths page shows which. Mend their links, or give the path other ports.",
  },
  "lost-volume": {
    title: "Volumes are missing",
    blocks: true,
    remedy: "Remove those copy sets, and add them again with volumes that exist.",
  },
  "lost-mapping": {
    title: "FlashCopy mappings are missing",
    remedy: "The next Flash makes them.",
  },
  "not-restorable": {
    title: "No snapshot can be restored",
    blocks: true,
    remedy:
      "Create a snapshot of the present volumes, and end any mirroring of them before Restore.",
  },
  "lost-snapshot": {
    title: "The array has deleted snapshots",
    remedy: "Give the pool more snapshot space, and create a new snapshot.",
  },
  "flash-prepared": {
    title: "A FlashCopy waits for Flash",
    remedy: "Give Flash.",
  },
  "command-failed": {
    title: "The last command failed",
    remedy: "Mend the cause and give it again. It does only what is still missing.",
  },
  "command-running": {
    title: "A command is running",
    remedy: "Wait for it to end.",
  },
  "silent-system": {
    title: "A storage system is silent",
    blocks: ({ situation }) => silentSystems(situation, recoveryRoles(situation)).length > 0,
    remedy:
      "Test its connection on the Storage systems page. Recover needs only the target's site.",
  },
  leftovers: {
    title: "Relationships may be left over",
    remedy: "Give Terminate once every array answers.",
  },
  "swap-cut-short": {
    title: "A swap was cut short",
    blocks: true,
    remedy: "Restore contact with every host.",
  },
  "hosts-left-behind": {
    title: "Hosts did not follow a swap",
    remedy: "Stop those hosts, and start them on the new volumes.",
  },
  "swap-not-ready": {
    title: "Hosts cannot swap or freeze",
    // Basic HyperSwap has no other way to recover.
    blocks: ({ situation }) => situation.route.legs.some(({ unguarded }) => unguarded),
    remedy: "The session's HyperSwap panel shows what each host lacks.",
  },
  "swap-shares-lss-pair": {
    title: "An LSS pair is shared",
    remedy: "Put all of the LSS pair's volumes in one session.",
  },
  partitioned: {
    title: "Members were partitioned out",
    remedy: "Give them access to both sites' volumes, and start them again.",
  },
};
