/** What an administrator's script would do through open dscli sessions. It uses none of Lockstep. */
import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Arrays } from "./arrays";
import { until } from "./benchmark";

const PROMPT = "dscli> ";

async function openDscli({ folder, status }: Arrays, index: number) {
  const system = status.systems[index];
  if (!system) throw new Error("The estate lacks a system.");
  const { host: hmc1, port, username, password } = system;
  // The format is the driver's, so that both sides are sent the same bytes.
  const format = { format: "delim", delim: "|", fullid: "on", banner: "off" };
  const settings = Object.entries({ hmc1, port, username, password, ...format });
  const profile = join(folder, `profile${index}`);
  writeFileSync(profile, settings.map((setting) => `${setting.join(": ")}\n`).join(""));

  const child = spawn(status.dscli, ["-cfg", profile], { stdio: ["pipe", "pipe", "inherit"] });
  const chunks = child.stdout.setEncoding("latin1")[Symbol.asyncIterator]();
  async function reply() {
    let [text, tail] = ["", ""];
    while (tail !== PROMPT) {
      const chunk = (await chunks.next()) as IteratorResult<string, undefined>;
      if (chunk.done) throw new Error(`dscli ended. ${text}`);
      text += chunk.value;
      tail = (tail + chunk.value).slice(-PROMPT.length);
    }
    return text;
  }
  function ask(line: string) {
    child.stdin.write(`${line}\n`);
    return reply();
  }

  await reply();
  const about = await ask("lssi -l");
  const image = /IBM\.[\w-]+/.exec(about)?.[0] ?? "";
  return {
    image,
    wwnn: /\b[0-9A-F]{16}\b/.exec(about)?.[0] ?? "",
    async change(line: string) {
      const error = /^CMU[A-Z]\d{5}E.*/m.exec(await ask(line));
      if (error) throw new Error(error[0]);
    },
    /** As `grep -c` would: how many pairs are in `state`. */
    async count(state: string) {
      const listing = await ask(`lspprc -dev ${image} -l 0000-FFFF`);
      let found = 0;
      for (let at = 0; (at = listing.indexOf(`|${state}|`, at) + 1);) found++;
      return found;
    },
    close: () => child.stdin.end(),
  };
}

type Dscli = Awaited<ReturnType<typeof openDscli>>;

function scriptFor({ volumes }: Arrays, east: Dscli, west: Dscli) {
  const between = (from: Dscli, to: Dscli) => `-dev ${from.image} -remotedev ${to.image}`;
  const paired = (numbers: string[]) => numbers.map((number) => `${number}:${number}`).join(" ");
  const lsss = volumes.map(([first = ""]) => first.slice(0, 2));
  const all = volumes.flat();

  async function onEveryPair(from: Dscli, to: Dscli, verb: string, flags: string) {
    for (let at = 0; at < all.length; at += 256) {
      await from.change(`${verb} ${between(from, to)} ${flags} ${paired(all.slice(at, at + 256))}`);
    }
  }

  /** Lists both ends at once. */
  async function allAre(atEast: string, atWest: string) {
    const counts = await Promise.all([east.count(atEast), west.count(atWest)]);
    return counts.every((count) => count === all.length);
  }

  return {
    /** With `mkpprc` the first time, and `failbackpprc` after a failover. */
    async start(verb: "mkpprc" | "failbackpprc") {
      for (const lss of lsss) {
        const ends = `${between(east, west)} -remotewwnn ${west.wwnn} -srclss ${lss} -tgtlss ${lss}`;
        await east.change(`mkpprcpath ${ends} -consistgrp I0010:I0010`);
      }
      await onEveryPair(east, west, verb, "-type mmir");
      await until("the pairs are in sync", () => allAre("Full Duplex", "Target Full Duplex"));
    },
    async suspend() {
      await east.change(`freezepprc ${between(east, west)} ${paired(lsss)}`);
      await east.change(`unfreezepprc ${between(east, west)} ${paired(lsss)}`);
    },
    recover: () => onEveryPair(west, east, "failoverpprc", "-type mmir -tgtonline"),
    async expect(atEast: string, atWest: string) {
      if (!(await allAre(atEast, atWest))) throw new Error(`Not every pair is ${atEast}.`);
    },
  };
}

export type BareScript = ReturnType<typeof scriptFor>;

export async function withBareScript<Result>(
  arrays: Arrays,
  work: (script: BareScript) => Promise<Result>,
): Promise<Result> {
  // The arrays send their traps here, as they do to a server.
  const traps = createSocket("udp4");
  await once(traps.bind(0, "127.0.0.1"), "listening");
  await arrays.control.trapPort({ port: traps.address().port });
  const [east, west] = [await openDscli(arrays, 0), await openDscli(arrays, 1)];
  try {
    return await work(scriptFor(arrays, east, west));
  } finally {
    for (const one of [east, west, traps]) one.close();
  }
}
