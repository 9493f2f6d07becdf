/**
 * Freezes and thaws. A lost link stops every session on it at once, and hosts wait for the last
 * thaw, so the calls that come together or queue up are sent as one command.
 */
import { remembered } from "@/server/domain/remembered";
import type { LssPair } from "@/server/domain/storage";
import type { MirrorDriver } from "@/server/drivers/contract";
import { isRefusal } from "@/server/drivers/refusals";
import { Queue } from "@/server/drivers/waiting";
import type { Channel } from "./channel";
import { pairName } from "./names";

interface Command {
  /** The LSS pairs of each call that it answers. */
  shares: string[][];
  sent: Promise<void>;
}

export function freezeDriver(channel: Channel): Pick<MirrorDriver, "freeze" | "thaw"> {
  const queue = new Queue();
  /** The commands that can still be joined, by their two arrays. */
  let unsent = { verb: "", commands: new Map<string, Command>() };

  async function join(verb: string, arrays: string, share: string[], patienceMs: number) {
    const send = (names: string[]) => channel.changeNow([verb, arrays, ...names], patienceMs);
    // A freeze must not overtake a thaw, nor a thaw a freeze.
    if (unsent.verb !== verb) unsent = { verb, commands: new Map() };
    const { commands } = unsent;
    const { shares, sent } = remembered(commands, arrays, () => {
      const shares: string[][] = [];
      const sent = queue.run(() => {
        commands.delete(arrays);
        return send([...new Set(shares.flat())]);
      });
      return { shares, sent };
    });
    shares.push(share);
    await sent.catch((error: unknown) => {
      // The refusal may have been of another call's share.
      if (shares.length > 1 && isRefusal(error)) return send(share);
      throw error;
    });
  }

  /** One command for each remote array. A refusal by one does not spare the others. */
  const sender = (verb: string) => async (lssPairs: LssPair[], patienceMs: number) => {
    const shares = new Map<string, string[]>();
    for (const lssPair of lssPairs) {
      remembered(shares, channel.between(lssPair), () => []).push(pairName(lssPair));
    }
    await Promise.all([...shares].map(([arrays, share]) => join(verb, arrays, share, patienceMs)));
  };

  return { freeze: sender("freezepprc"), thaw: sender("unfreezepprc") };
}
