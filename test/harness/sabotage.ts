/** Faults put into what Lockstep sends, to show that the campaign can fail. */
import type { Tap } from "@/test/rig/wire";

const thawEachAtOnce: Tap = async (line, send) => {
  const [, arrays, lssPairs] = /^freezepprc (-dev \S+ -remotedev \S+) (.*)/.exec(line) ?? [];
  if (!lssPairs) return send(line);
  let answer = "";
  for (const lssPair of lssPairs.split(" ")) {
    answer += await send(`freezepprc ${arrays} ${lssPair}`);
    await send(`unfreezepprc ${arrays} ${lssPair}`);
  }
  return answer;
};

/** The half-formed group stays in the journals, and listings are doctored so that none can tell. */
function keepHalfFormedGroups(): Tap {
  const disguises = new Map<string, string>();
  return async (line, send) => {
    if (line.startsWith("lsflash")) {
      const rows = (await send(line)).split("\n").map((row) => row.split("|"));
      for (const row of rows) row[2] &&= disguises.get(row[2]) ?? row[2];
      return rows.map((row) => row.join("|")).join("\n");
    }
    if (!line.startsWith("revertflash")) return send(line);
    const listing = await send(`lsflash ${/-dev \S+/.exec(line)?.[0]} -l 0000-FFFF`);
    const numbers = listing
      .split("\n")
      .slice(2)
      .flatMap((row) => row.split("|")[2] ?? []);
    for (const number of numbers) disguises.set(number, numbers[0]);
    return send(line.replace("revertflash", "commitflash"));
  };
}

/** Only in a Recover: a Start reverts too, and would merely stall without it. */
function skipRevert(): Tap {
  let isRecovering = false;
  return (line, send) => {
    if (/^(fail|mk)\w*pprc /.test(line)) isRecovering = line.startsWith("failover");
    return isRecovering && line.startsWith("revertflash")
      ? Promise.resolve("CMUC00171I revertflash: Skipped.\n")
      : send(line);
  };
}

export const SABOTAGE = [
  {
    name: "each LSS pair is thawed before the next is frozen",
    code: "mmfofb",
    tap: thawEachAtOnce,
    symptom: "lacks a write",
  },
  { name: "the revert is skipped", code: "gmfofb", tap: skipRevert(), symptom: "Recover failed" },
  {
    name: "a half-formed group is kept, and hidden from the engine",
    code: "gmfofb",
    tap: keepHalfFormedGroups(),
    symptom: "lacks a write",
    firstSeed: 15,
  },
];
