/** The one host that an agent speaks for: its volumes, and its part in each session. */
import { hash } from "node:crypto";
import { parseVolumeId } from "@/server/domain/ids";
import type { Request, Result } from "@/server/drivers/host/protocol";
import { Refused } from "./errors";
import { Keeper } from "./keeper";
import { Member, type Surroundings } from "./member";
import { blankMemory } from "./store";

export type Operation = Exclude<Request, { op: "hello" }>;

export class Host {
  readonly #keepers = new Map<string, Keeper>();
  #devices = { volumes: [] as string[], revision: "" };
  #isStopping = false;

  constructor(
    private readonly around: Surroundings,
    private readonly cue: () => void,
  ) {}

  /** Whatever the last agent left quiesced goes on first. */
  async recover(): Promise<void> {
    for (const { memory, config } of this.around.store.readAll()) {
      this.#keep(new Member(memory, config, this.around));
    }
    await this.#everyKeeper((keeper) => keeper.run((member) => member.giveUp("timed-out")));
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    await this.#everyKeeper((keeper) => keeper.stop());
  }

  /** Gives the result. Queries are answered from memory, so they never wait for a hook. */
  async carryOut(request: Operation): Promise<Result<"read" | "devices" | "change">> {
    if (request.op === "devices") return { volumes: this.#devices.volumes };
    if (request.op === "read") {
      const configs = [...this.#keepers.values()].flatMap(({ member }) => member.report());
      return { members: [this.around.name], devicesRevision: this.#devices.revision, configs };
    }
    this.#needRunning();
    await this.#change(request);
    return {};
  }

  /** If the hook fails, the list stays as it was. */
  async listDevices(): Promise<void> {
    const { failure, lines } = await this.around.hooks.run("devices");
    if (failure) throw new Error(`The devices could not be listed. ${failure}`);
    const stray = lines.find((line) => !parseVolumeId(line));
    if (stray) throw new Error(`The devices hook printed ${quoted(stray)}, which is no volume ID.`);
    const volumes = [...new Set(lines.flatMap((line) => parseVolumeId(line) ?? []))].sort();
    this.#devices = {
      volumes,
      revision: hash("sha256", volumes.join()),
    };
  }

  async check(): Promise<void> {
    await this.#everyKeeper(async ({ member }) => {
      // One line of each kind says all that is needed, however many volumes it befell.
      const heeded = new Set<string>();
      for (const line of await member.check()) {
        const [kind = ""] = line.split(/\s/);
        if (!heeded.has(kind) && (await this.hear(line))) heeded.add(kind);
      }
    });
  }

  /** Takes `failed VOLUME` or `stopped VOLUME`. Says whether a swap is awaited, or a freeze done. */
  async hear(line: string): Promise<boolean> {
    const [, kind, named = ""] = /^(failed|stopped)\s+(.+)$/.exec(line) ?? [];
    const volume = parseVolumeId(named);
    if (!volume) throw new Refused(`${quoted(line)} is not "failed" or "stopped" and a volume ID.`);
    this.#needRunning();
    const heeded = await this.#everyKeeper((keeper) =>
      keeper.run(async (member) => {
        const { failedVolume, frozeAt } = member.memory;
        const isHeeded =
          kind === "failed" ? member.noteFailed(volume) : await member.noteStopped(volume);
        const { memory } = member;
        if (memory.failedVolume !== failedVolume || memory.frozeAt !== frozeAt) this.cue();
        return isHeeded;
      }),
    );
    return heeded.includes(true);
  }

  /** Says whether the host had been partitioned out of any session. */
  async rejoin(): Promise<boolean> {
    const out = [...this.#keepers.values()].filter(({ member }) => member.memory.isPartitioned);
    for (const keeper of out) await keeper.run((member) => member.rejoin());
    this.cue();
    return out.length > 0;
  }

  #change(request: Exclude<Operation, { op: "read" | "devices" }>) {
    const id = request.op === "load" ? request.config.id : request.config;
    const keeper =
      this.#keepers.get(id) ?? this.#keep(new Member(blankMemory(id), null, this.around));
    switch (request.op) {
      case "load":
        return keeper.run((member) => member.load(request.config));
      case "unload":
      case "validate":
        return keeper.run((member) => member[request.op]());
      case "quiesce":
      case "swap":
        return keeper.step((member) => member[request.op](request.swap));
      case "resume":
        return keeper.run((member) => member.resume(request.swap, request.on));
      case "partition":
        return keeper.step((member) => member.partition(request.members));
    }
  }

  #keep(member: Member) {
    const keeper = new Keeper(member, this.cue, (line) => this.around.log(line));
    this.#keepers.set(member.memory.id, keeper);
    return keeper;
  }

  #everyKeeper<Outcome>(task: (keeper: Keeper) => Promise<Outcome>) {
    return Promise.all([...this.#keepers.values()].map(task));
  }

  #needRunning() {
    if (this.#isStopping) throw new Refused("The agent is stopping.");
  }
}

const quoted = (text: string) => JSON.stringify(text.slice(0, 100));
