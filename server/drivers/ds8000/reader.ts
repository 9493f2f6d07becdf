/** One poll of a storage image's copy services. */
import { lssOf, systemOf, type LssId } from "@/server/domain/ids";
import type { Flash, GroupAddress, GroupMembers, Mirror } from "@/server/domain/readings";
import type { Path, Reading, StopCause } from "@/server/domain/readings";
import { lssPairKey } from "@/server/domain/storage";
import { blankReading } from "@/server/domain/readings";
import { ArrayError } from "@/server/drivers/contract";
import { unreadable, type Fields } from "@/server/drivers/fields";
import type { Channel, Words } from "./channel";
import { masterFrom, showMaster } from "./groups";
import { shortName, unqualified } from "./names";

/** A reason that is not listed here proves nothing, so a new spelling can only cost a Yes. */
const CAUSES: [RegExp, StopCause][] = [
  [/host.?source|update.?target/i, "paused"],
  [/freeze/i, "freeze"],
  [/internal|power|simplex|host.?target/i, "fault"],
];

const milliseconds = (seconds: number | undefined) => (seconds ? seconds * 1000 : null);

function stopOf(row: Fields, state: string): Mirror["stop"] {
  const words = row.optional("Reason") ?? state;
  const cause = CAUSES.find(([pattern]) => pattern.test(words))?.[1] ?? "unknown";
  return { cause, words, at: Date.parse(row.optional("Date Suspended") ?? "") || null };
}

function mirrorFrom(channel: Channel, row: Fields): Mirror {
  const words = row.text("State");
  const state = /full.?duplex/i.test(words)
    ? "synced"
    : /pending/i.test(words)
      ? "copying"
      : "suspended";
  const { source, target } = channel.names.pair(row.text("ID"));
  // An empty count proves a drained copy, so a missing column must not read as one.
  if (!row.has("Out Of Sync Tracks")) throw unreadable("lspprc", "it gives no track count");
  return {
    source,
    target,
    synchronous: /metro/i.test(row.text("Type")),
    state,
    stop: state === "suspended" ? stopOf(row, words) : null,
    outOfSyncTracks: row.number("Out Of Sync Tracks") ?? 0,
    firstPassDone: state === "synced" || row.isOn("First Pass Status"),
    holdMs: row.isOn("PPRC CG") ? milliseconds(row.number("Timeout")) : null,
  };
}

const flashFrom = (channel: Channel, row: Fields): Flash => ({
  ...channel.names.pair(row.text("ID")),
  sequence: row.number("SequenceNum", 16) ?? 0,
  revertible: /^(enabled|true|yes)$/i.test(row.text("Revertible")),
  recording: row.isOn("Recording"),
  backgroundCopy: row.isOn("BackgroundCopy"),
  outOfSyncTracks: row.number("OutOfSyncTracks") ?? 0,
  valid: !/invalid|failed|inaccessible/i.test(row.optional("State") ?? ""),
  holdMs: milliseconds(row.number("Timeout")),
});

function pathsFrom(channel: Channel, rows: Fields[]): Map<string, Path> {
  const paths = new Map<string, Path>();
  for (const row of rows) {
    const remote = channel.systemWith(row.optional("Tgt WWNN") ?? "") ?? "OTHER:BOX:unknown";
    const source = channel.names.lss(row.text("Src"));
    const target = channel.names.lss(row.text("Tgt"), remote);
    const path = paths.get(lssPairKey({ source, target })) ?? {
      source,
      target,
      state: "down",
      ports: [],
    };
    const [near, far] = [row.optional("Port"), row.optional("Attached Port")];
    const up = /success|degraded/i.test(row.text("State"));
    if (near && far) path.ports.push({ source: unqualified(near), target: unqualified(far), up });
    const working = path.ports.filter((port) => port.up).length;
    const whole = working === path.ports.length && !/degraded/i.test(row.text("State"));
    path.state = working === 0 ? "down" : whole ? "up" : "degraded";
    paths.set(lssPairKey(path), path);
  }
  return paths;
}

function membersFrom(channel: Channel, rows: Fields[]): GroupMembers[] {
  const lists = new Map<string, GroupMembers>();
  for (const row of rows) {
    const [lss, number] = [channel.names.lss(row.text("LSS ID")), row.number("Session", 16)];
    if (number === undefined) continue;
    const list = lists.get(lss + String(number)) ?? { lss, number, volumes: new Map() };
    lists.set(lss + String(number), list);
    const [volume, status = ""] = [row.optional("Volume"), row.optional("VolumeStatus")];
    const standing = /join/i.test(status)
      ? "joining"
      : /remove/i.test(status)
        ? "leaving"
        : "active";
    if (volume) list.volumes.set(channel.names.volume(volume), standing);
  }
  return [...lists.values()];
}

export async function readArray(
  channel: Channel,
  addresses: GroupAddress[],
  patienceMs: number,
): Promise<Reading> {
  const { dev, lanes, system } = channel;
  const list = (...words: Words) => channel.list(words, patienceMs, lanes.watch);
  const show = (...words: Words) => channel.show(words, patienceMs, lanes.watch);

  /** Older code keeps the option on the LSS, under another command if that is CKD. */
  async function holdOf(lss: LssId) {
    const settings = await show("showlss", dev, shortName(lss)).catch((error: unknown) => {
      if (!(error instanceof ArrayError) || error.failure !== "refused") throw error;
      return show("showlcu", dev, shortName(lss));
    });
    return settings.isOn("pprcconsistgrp") ? milliseconds(settings.number("xtndlbztimout")) : null;
  }

  const at = Date.now();
  const [asSource, asTarget] = [new Map<string, Mirror>(), new Map<string, Mirror>()];
  const holds = new Map<LssId, number | null>();
  for (const row of await list("lspprc", dev, "-l 0000-FFFF")) {
    const mirror = mirrorFrom(channel, row);
    const ownsBoth = systemOf(mirror.source) === systemOf(mirror.target);
    const isTarget = ownsBoth
      ? /^target/i.test(row.text("State"))
      : systemOf(mirror.source) !== system.id;
    (isTarget ? asTarget : asSource).set(mirror.target, mirror);
    if (isTarget || !mirror.synchronous || row.has("PPRC CG")) continue;
    const lss = lssOf(mirror.source);
    if (!holds.has(lss)) holds.set(lss, await holdOf(lss));
    mirror.holdMs = holds.get(lss) ?? null;
  }

  // Masters before journals: a group that a master reports is then in the journals too.
  const masters = [];
  for (const address of addresses) {
    masters.push(masterFrom(address, await show(...showMaster(channel, address))));
  }
  const flashes = (await list("lsflash", dev, "-l 0000-FFFF")).map((row) =>
    flashFrom(channel, row),
  );
  return {
    ...blankReading(at),
    asSource,
    asTarget,
    masters: masters.filter((master) => master !== null),
    flashes: new Map(flashes.map((flash) => [flash.target, flash])),
    paths: pathsFrom(channel, await list("lspprcpath", dev, "00-FF")),
    members: membersFrom(channel, await list("lssession", dev, "-l 00-FF")),
  };
}
