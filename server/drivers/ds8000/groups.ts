/** Global Mirror sessions and their masters. */
import { lssId } from "@/server/domain/ids";
import type {
  GroupAddress,
  GroupFailure,
  GroupMaster,
  GroupTuning,
} from "@/server/domain/readings";
import { hex } from "@/server/domain/words";
import type { GroupDriver, GroupSetup } from "@/server/drivers/contract";
import type { Fields } from "@/server/drivers/fields";
import type { Channel, Words } from "./channel";
import { shortName, systemOfImage, unqualified } from "./names";

const STATES: [RegExp, GroupMaster["state"]][] = [
  [/progress/i, "pausing"],
  [/paused/i, "paused"],
  [/running/i, "running"],
];

/** The zone is left out: only the difference between two of the array's own times is used. */
function arrayTime(text = ""): number | undefined {
  const [, month, day, year, time] = /^(\d\d)\/(\d\d)\/(\d{4}) (\d\d:\d\d:\d\d)/.exec(text) ?? [];
  return Date.parse(`${year ?? ""}-${month ?? ""}-${day ?? ""}T${time ?? ""}Z`) || undefined;
}

export const showMaster = (channel: Channel, { master, number }: GroupAddress): Words => [
  "showgmir",
  channel.dev,
  `-session ${hex(number, 2)}`,
  shortName(master),
];

export function masterFrom(address: GroupAddress, fields: Fields): GroupMaster | null {
  const words = fields.optional("Copy State");
  if (!words || fields.number("Master Session ID", 16) !== address.number) return null;
  if (unqualified(fields.text("ID")) !== shortName(address.master)) return null;
  const state = STATES.find(([pattern]) => pattern.test(words))?.[1] ?? "failed";
  const [now, formed] = ["Current Time", "CG Time"].map((name) => arrayTime(fields.optional(name)));
  return {
    master: address.master,
    number: address.number,
    state,
    problem: state === "failed" ? (fields.optional("Fatal Reason") ?? words) : null,
    secondsSinceGroup: now && formed ? Math.max(0, (now - formed) / 1000) : null,
    clock: {
      now: fields.optional("Current Time") ?? null,
      lastGroup: fields.optional("CG Time") ?? null,
    },
    subordinates: fields.number("Subordinate Count") ?? 0,
    tuning: {
      intervalSeconds: fields.number("CG Interval") ?? 0,
      coordinationMs: fields.number("Coord") ?? fields.number("XDC Interval") ?? 0,
      drainSeconds: fields.number("Max CG Drain") ?? fields.number("CG Drain") ?? 0,
    },
  };
}

function failureFrom(fields: Fields, which: "Last" | "Previous"): GroupFailure | null {
  const field = (name: string) => fields.optional(`${which} Failure ${name}`);
  const [reason, system] = [field("Reason"), systemOfImage(field("Control Unit") ?? "")];
  const number = fields.number(`${which} Failure LSS`, 16);
  if (!reason) return null;
  const lss = system && number !== undefined ? lssId(system, hex(number, 2)) : null;
  return { lss, reason, masterState: field("Master State") ?? null };
}

/** A zero is left out, which gives the array's default. */
const tuningFlags = ({ intervalSeconds, coordinationMs, drainSeconds }: GroupTuning): Words => [
  `-cginterval ${intervalSeconds}`,
  coordinationMs > 0 && `-coordinate ${coordinationMs}`,
  drainSeconds > 0 && `-drain ${drainSeconds}`,
];

export function groupDriver(channel: Channel): GroupDriver {
  const onLss = (verb: string, lss: string, number: number, ...flags: Words) =>
    channel.change([verb, channel.dev, `-lss ${shortName(lss)}`, ...flags, hex(number, 2)]);
  const onMaster = (verb: string, { master, number, subordinates }: GroupSetup, flags: Words) =>
    channel.change([
      `${verb} ${channel.dev} -lss ${shortName(master)} -session ${hex(number, 2)}`,
      ...flags,
      ...subordinates.map((lss) => `${channel.qualified(master)}:${channel.qualified(lss)}`),
    ]);

  return {
    open: (lss, number) => onLss("mksession", lss, number),
    change: (action, lss, number, volumes) =>
      onLss("chsession", lss, number, `-action ${action} -volume ${volumes.map(shortName).join()}`),
    close: (lss, number) => onLss("rmsession", lss, number, "-quiet"),
    start: (group, tuning) => onMaster("mkgmir", group, tuningFlags(tuning)),
    resume: (group, tuning) => onMaster("resumegmir", group, tuningFlags(tuning)),
    pause: (group) => onMaster("pausegmir", group, []),
    end: (group, force) => onMaster("rmgmir", group, ["-quiet", force && "-force"]),
    master: async (address) =>
      masterFrom(address, await channel.show(showMaster(channel, address))),
    async metrics(address) {
      const [verb, ...rest] = showMaster(channel, address);
      const fields = await channel.show([verb, "-metrics", ...rest]);
      return {
        formed: fields.number("Total Successful CG Count") ?? 0,
        failed: fields.number("Total Failed CG Count") ?? 0,
        failedSinceLastGroup: fields.number("Failed CG after Last Success") ?? 0,
        lastFailure: failureFrom(fields, "Last"),
        previousFailure: failureFrom(fields, "Previous"),
      };
    },
  };
}
