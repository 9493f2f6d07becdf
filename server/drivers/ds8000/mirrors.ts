/** PPRC pairs and the paths that carry them. */
import type { LssPair, VolumePair } from "@/server/domain/storage";
import type { CopyOptions, Ends, MirrorDriver, PathDriver } from "@/server/drivers/contract";
import type { Channel, Words } from "./channel";
import { freezeDriver } from "./freezes";
import { pairName, portPairName, shortName, unqualified } from "./names";

const typeFlags = ({ synchronous, cascade }: CopyOptions): Words => [
  `-type ${synchronous ? "mmir" : "gcp"}`,
  cascade && "-cascade",
];

const copyFlags = (options: CopyOptions): Words => [
  ...typeFlags(options),
  options.allowOnlineTargets && "-tgtonline",
  options.resetReserves && "-resetreserve",
];

const END_FLAGS: Record<Ends, Words> = {
  both: [],
  source: ["-at src -unconditional"],
  target: ["-at tgt -unconditional"],
};

export function mirrorDriver(channel: Channel): MirrorDriver {
  async function send(verb: string, flags: Words, pairs: VolumePair[]) {
    if (pairs[0]) await channel.changePairs([verb, channel.between(pairs[0]), ...flags], pairs);
  }

  const canTrack = channel.system.deviceType === "DS8000";
  const establish = (pairs: VolumePair[], options: CopyOptions, ...more: Words) =>
    send(
      "mkpprc",
      [
        ...copyFlags(options),
        canTrack && options.tracksCascade && "-incrementalresync enable",
        ...more,
      ],
      pairs,
    );

  return {
    establish: (pairs, options) => establish(pairs, options, "-mode full"),
    synchronise: (pairs, options) => establish(pairs, options),
    track: (pairs, options) => establish(canTrack ? pairs : [], options),
    bypass: (pairs, options) => establish(pairs, options, "-incrementalresync recover"),
    resume: (pairs, options) => send("resumepprc", copyFlags(options), pairs),
    failback: (pairs, options) => send("failbackpprc", copyFlags(options), pairs),
    failover: (pairs, options) =>
      send("failoverpprc", [...typeFlags(options), "-tgtonline"], pairs),
    pause: (pairs, ends) => send("pausepprc", END_FLAGS[ends], pairs),
    remove: (pairs, ends) => send("rmpprc", ["-quiet", ...END_FLAGS[ends]], pairs),
    ...freezeDriver(channel),
  };
}

export function pathDriver(channel: Channel): PathDriver {
  const ends = (lssPair: LssPair) =>
    `${channel.between(lssPair)} ${channel.remoteWwnn(lssPair.target)}`;
  return {
    async availablePorts(lssPair) {
      const listing = await channel.list(["lsavailpprcport", ends(lssPair), pairName(lssPair)]);
      return listing.all().map((row) => ({
        source: unqualified(row.text("Local Port")),
        target: unqualified(row.text("Attached Port")),
      }));
    },
    establish: (lssPair, ports) =>
      channel.change([
        `mkpprcpath ${ends(lssPair)}`,
        `-srclss ${shortName(lssPair.source)} -tgtlss ${shortName(lssPair.target)} -consistgrp`,
        ...ports.map(portPairName),
      ]),
    remove: (lssPair) => channel.change(["rmpprcpath", ends(lssPair), "-quiet", pairName(lssPair)]),
  };
}
