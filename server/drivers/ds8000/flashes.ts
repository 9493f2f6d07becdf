import type { VolumePair } from "@/server/domain/storage";
import { hex } from "@/server/domain/words";
import type { FlashDriver, FlashOptions } from "@/server/drivers/contract";
import { COMMAND_PATIENCE_MS, type Channel, type Words } from "./channel";
import { shortName } from "./names";

function flashFlags(options: FlashOptions): Words {
  const { preserveMirror = "no", sequence } = options;
  return [
    options.freeze && "-freeze",
    options.record && "-record",
    (options.persist === true || options.record) && "-persist",
    !options.backgroundCopy && "-nocp",
    options.inhibitTarget && "-tgtinhibit",
    options.allowMirroredTargets && "-tgtpprc",
    options.refuseOnlineTargets && "-tgtoffline",
    preserveMirror !== "no" && `-pmir ${preserveMirror}`,
    sequence !== undefined && `-seqnum ${hex(sequence, 4)}`,
  ];
}

export function flashDriver(channel: Channel): FlashDriver {
  const send = (verb: string, flags: Words, pairs: VolumePair[]) =>
    channel.changePairs([verb, channel.dev, ...flags], pairs);
  // Only a DS8000 has thin volumes, and its flag permits them without asking for them.
  const thin = channel.system.deviceType === "DS8000" && "-tgtse";

  return {
    make: (pairs, options) => send("mkflash", [...flashFlags(options), thin], pairs),
    refresh: (pairs, options) => send("resyncflash", [...flashFlags(options), thin], pairs),
    copyInBackground: (pairs) => send("rmflash", ["-quiet -cp"], pairs),
    remove: (pairs) => send("rmflash", ["-quiet"], pairs),
    restore: (pairs) => send("reverseflash", ["-fast -tgtpprc"], pairs),
    settle: (action, pairs) =>
      channel.changePairs([`${action}flash`, channel.dev], pairs, ({ source }) =>
        shortName(source),
      ),
    thaw: (sources) =>
      channel.changeNow(
        ["unfreezeflash", channel.dev, ...sources.map(shortName)],
        COMMAND_PATIENCE_MS,
      ),
  };
}
