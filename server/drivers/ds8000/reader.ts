/** One poll of a storage image's copy services. */
import { foreignSystem, type LssId, type VolumeId } from "@/server/domain/ids";
import type { Flash, GroupAddress, GroupMembers } from "@/server/domain/readings";
import type { Path, Reading } from "@/server/domain/readings";
import { lssPairKey, type VolumePair } from "@/server/domain/storage";
import { blankReading } from "@/server/domain/readings";
import { ArrayError } from "@/server/drivers/contract";
import type { Fields } from "@/server/drivers/fields";
import type { Channel, Words } from "./channel";
import { masterFrom, showMaster } from "./groups";
import { shortName, unqualified } from "./names";
import { milliseconds, type PairReader } from "./pairs";
import type { Listing } from "./replies";

const flashFrom = (row: Fields): Omit<Flash, keyof VolumePair> => ({
  sequence: row.number("SequenceNum", 16) ?? 0,
  revertible: /^(enabled|true|yes)$/i.test(row.text("Revertible")),
  recording: row.isOn("Recording"),
  backgroundCopy: row.isOn("BackgroundCopy"),
  outOfSyncTracks: row.number("OutOfSyncTracks") ?? 0,
  valid: !/invalid|failed|inaccessible/i.test(row.optional("State") ?? ""),
  holdMs: milliseconds(row.number("Timeout")),
});

async function flashesFrom({ names }: Channel, listing: Listing) {
  const flashes = new Map<VolumeId, Flash>();
  await listing.eachAlike(flashFrom, (id, facts) => {
    const { source, target } = names.pair(id);
    flashes.set(target, { source, target, ...facts });
  });
  return flashes;
}

function pathsFrom(channel: Channel, rows: Fields[]): Map<string, Path> {
  const paths = new Map<string, Path>();
  for (const row of rows) {
    const remote = channel.systemWith(row.optional("Tgt WWNN") ?? "") ?? foreignSystem("unknown");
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

async function membersFrom(channel: Channel, listing: Listing): Promise<GroupMembers[]> {
  const lists = new Map<string, GroupMembers>();
  await listing.each((row) => {
    const [lss, number] = [channel.names.lss(row.text("LSS ID")), row.number("Session", 16)];
    if (number === undefined) return;
    const list = lists.get(lss + String(number)) ?? { lss, number, volumes: new Map() };
    lists.set(lss + String(number), list);
    const [volume, status = ""] = [row.optional("Volume"), row.optional("VolumeStatus")];
    const standing = /join/i.test(status)
      ? "joining"
      : /remove/i.test(status)
        ? "leaving"
        : "active";
    if (volume) list.volumes.set(channel.names.volume(volume), standing);
  });
  return [...lists.values()];
}

export async function readArray(
  channel: Channel,
  pairs: PairReader,
  addresses: GroupAddress[],
  patienceMs: number,
): Promise<Reading> {
  const { dev, lanes } = channel;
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
  const { asSource, asTarget } = await pairs.read(
    await list("lspprc", dev, "-l 0000-FFFF"),
    holdOf,
  );

  // Masters before journals: a group that a master reports is then in the journals too.
  const masters = [];
  for (const address of addresses) {
    masters.push(masterFrom(address, await show(...showMaster(channel, address))));
  }
  return {
    ...blankReading(at),
    asSource,
    asTarget,
    masters: masters.filter((master) => master !== null),
    flashes: await flashesFrom(channel, await list("lsflash", dev, "-l 0000-FFFF")),
    paths: pathsFrom(channel, (await list("lspprcpath", dev, "00-FF")).all()),
    members: await membersFrom(channel, await list("lssession", dev, "-l 00-FF")),
  };
}
