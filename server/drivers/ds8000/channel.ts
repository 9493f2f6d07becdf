import {
  systemOf,
  type ElementId,
  type LssId,
  type SystemId,
  type VolumeId,
} from "@/server/domain/ids";
import type { SystemInfo, VolumePair } from "@/server/domain/storage";
import type { Directory } from "@/server/drivers/contract";
import { registered } from "@/server/drivers/directory";
import type { Fields } from "@/server/drivers/fields";
import { refusal } from "@/server/drivers/refusals";
import { imageName, NameReader, pairName, shortName, wwnnName } from "./names";
import { errorsIn, Listing, recordOf } from "./replies";
import type { ShellLane } from "./shell";

/** A poll never waits behind a long change, and a freeze waits behind nothing. */
export interface Lanes {
  watch: ShellLane;
  command: ShellLane;
  urgent: ShellLane;
}

export const COMMAND_PATIENCE_MS = 20_000;
const PATIENCE_PER_PAIR_MS = 200;
const PAIRS_PER_COMMAND = 256;

/** The words of a command. A flag that does not apply is given as false or undefined. */
export type Words = (string | false | undefined)[];

export const lineOf = (words: Words) => words.filter(Boolean).join(" ");
const verbOf = (words: Words) => String(words[0]).split(" ")[0] ?? "";

export function* chunks<Item>(items: readonly Item[], size = PAIRS_PER_COMMAND) {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}

/** Sends commands to one storage image. */
export class Channel {
  readonly names: NameReader;

  constructor(
    readonly system: SystemInfo,
    readonly lanes: Lanes,
    private readonly directory: Directory,
  ) {
    this.names = new NameReader(system.id);
  }

  get dev(): string {
    return `-dev ${imageName(this.system.nativeId)}`;
  }

  /** `-dev` owns the volume left of the colon, whichever array gets the command. */
  between({ source, target }: VolumePair): string {
    return `-dev ${this.#image(source)} -remotedev ${this.#image(target)}`;
  }

  remoteWwnn(target: LssId): string {
    return `-remotewwnn ${wwnnName(registered(this.directory, systemOf(target)).wwnn)}`;
  }

  qualified(lss: LssId): string {
    return `${this.#image(lss)}/${shortName(lss)}`;
  }

  systemWith(wwnn: string): SystemId | undefined {
    return [...this.directory.values()].find((one) => one.wwnn === wwnn.toUpperCase())?.id;
  }

  async list(words: Words, patienceMs = COMMAND_PATIENCE_MS, lane = this.lanes.command) {
    return new Listing(verbOf(words), await lane.insist(lineOf(words), patienceMs));
  }

  async show(
    words: Words,
    patienceMs = COMMAND_PATIENCE_MS,
    lane = this.lanes.command,
  ): Promise<Fields> {
    return recordOf(verbOf(words), await lane.insist(lineOf(words), patienceMs));
  }

  async change(words: Words): Promise<void> {
    const answer = await this.lanes.command.ask(lineOf(words), COMMAND_PATIENCE_MS);
    const errors = errorsIn(verbOf(words), answer);
    if (errors.length > 0) throw refusal(errors);
  }

  /** A freeze or a thaw: it has a session to itself, and does no harm twice. */
  async changeNow(words: Words, patienceMs: number): Promise<void> {
    const answer = await this.lanes.urgent.insist(lineOf(words), patienceMs);
    const errors = errorsIn(verbOf(words), answer);
    if (errors.length > 0) throw refusal(errors);
  }

  /** Sends every pair, even after some are refused, and then reports those. */
  async changePairs(words: Words, pairs: VolumePair[], nameOf = pairName): Promise<void> {
    const errors: string[] = [];
    const byTarget = new Map<VolumeId, string>();
    for (const chunk of chunks(pairs)) {
      const line = lineOf([...words, ...chunk.map(nameOf)]);
      const patienceMs = COMMAND_PATIENCE_MS + chunk.length * PATIENCE_PER_PAIR_MS;
      for (const error of errorsIn(verbOf(words), await this.lanes.command.ask(line, patienceMs))) {
        errors.push(error);
        const plain = error.replace(/IBM\.[\w-]+\//g, "");
        const named = chunk.filter((pair) => plain.includes(` ${nameOf(pair)}:`));
        for (const { target } of named.length > 0 ? named : chunk) byTarget.set(target, error);
      }
    }
    if (errors.length > 0) throw refusal(errors, byTarget);
  }

  #image(id: ElementId): string {
    return imageName(registered(this.directory, systemOf(id)).nativeId);
  }
}
