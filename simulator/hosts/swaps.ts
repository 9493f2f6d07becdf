/** A host's configurations, and the steps of a swap. */
import type { Ds } from "@/simulator/ds/model";
import { accessProblem, findSide, quiesceMember, standingOf, swapMember } from "./members";
import { targetProblem, validateMember } from "./members";
import { isHeld, writersOf } from "./model";
import type { Config, Host, Member, Memory, Side, Swap } from "./model";
import { HostRefusal, type WantedConfig } from "./protocol";
import type { Workload } from "./workload";

const ENDED_SWAPS_KEPT = 20;

interface Address {
  config: string;
  swap: string;
}

export class Swaps {
  constructor(
    private readonly ds: Ds,
    private readonly workload: Workload,
  ) {}

  load(host: Host, { pairs, ...wanted }: WantedConfig) {
    const old = host.configs.get(wanted.id);
    if (old && isHeld(old)) throw new HostRefusal("A swap of this configuration is under way.");
    if (wanted.freeze && !host.freezes) throw new HostRefusal("This host cannot freeze a mirror.");
    if (new Set(pairs.flatMap(({ source, target }) => [source, target])).size < 2 * pairs.length) {
      throw new HostRefusal("The configuration names a volume twice.");
    }
    const config: Config = {
      ...(old?.revision === wanted.revision && { swap: old.swap, frozeAt: old.frozeAt }),
      ...wanted,
      ...memoryOf(host, wanted.id),
      pairs: new Map(pairs.map(({ source, target }) => [source, target])),
      targets: new Set(pairs.map(({ target }) => target)),
    };
    if (old?.ioFailure && config.awaitsSwap && config.pairs.has(old.ioFailure.volume)) {
      config.ioFailure = old.ioFailure;
    } else if (old) this.workload.failWrite(old, "the host no longer awaits a swap");
    host.configs.set(config.id, config);
    for (const member of config.members) {
      member.isLoaded = false;
      findSide(this.ds, config, member);
    }
    this.validate(host, config.id);
  }

  unload(host: Host, id: string) {
    const config = host.configs.get(id);
    if (!config) return;
    this.end(config, "backed-out");
    this.workload.failWrite(config, "the configuration was unloaded");
    host.configs.delete(id);
  }

  validate(host: Host, id: string) {
    const config = loaded(host, id);
    if (isHeld(config)) return;
    const problem = accessProblem(this.ds, host, config);
    for (const member of writersOf(config)) member.failure = validateMember(host, member, problem);
  }

  quiesce(host: Host, address: Address) {
    const config = loaded(host, address.config);
    if (config.endedSwaps.includes(address.swap)) throw new HostRefusal("That swap has ended.");
    if (!isHeld(config)) {
      config.swap = { id: address.swap, phase: "held", beganAt: Date.now(), heardAt: Date.now() };
    } else if (config.swap?.id !== address.swap) {
      throw new HostRefusal("Another swap is under way.");
    }
    held(host, address);
    for (const member of writersOf(config)) member.failure = quiesceMember(host, member);
  }

  swap(host: Host, address: Address) {
    const config = held(host, address);
    const problem = targetProblem(this.ds, config);
    for (const member of writersOf(config)) member.failure = swapMember(host, member, problem);
  }

  resume(host: Host, address: Address, on: Side) {
    const config = host.configs.get(address.config);
    const phase = config?.swap?.id === address.swap ? config.swap.phase : undefined;
    if (on === "source") {
      if (phase === "done") throw new HostRefusal("That swap is done, and cannot be backed out.");
      if (config && phase) this.end(config, "backed-out");
      // Its quiesce may still be on the way.
      else noteEnded(memoryOf(host, address.config), address.swap);
    } else if (phase !== "done") {
      const swapping = held(host, address);
      const behind = writersOf(swapping).find((member) => standingOf(member) !== "swapped");
      if (behind) throw new HostRefusal(`${behind.name} has not swapped.`);
      this.end(swapping, "done");
    }
  }

  partition(host: Host, id: string, names: string[]) {
    const config = loaded(host, id);
    const stranger = names.find((name) => !host.memberNames.includes(name));
    if (stranger !== undefined) throw new HostRefusal(`There is no member ${stranger}.`);
    if (config.swap && isHeld(config)) config.swap.heardAt = Date.now();
    for (const member of config.members.filter(({ name }) => names.includes(name))) {
      goBack(member);
      member.isPartitioned = true;
    }
    this.workload.settle(config);
  }

  /** Ends what has waited too long for the server. Says whether anything had. */
  expire(config: Config): boolean {
    const since = isHeld(config) ? config.swap?.heardAt : config.ioFailure?.at;
    if (since === undefined || Date.now() - since < config.timeOutMs) return false;
    this.end(config, "timed-out");
    this.workload.failWrite(config, "no swap came in time");
    return true;
  }

  /** Partitioned members come back as the others are. */
  rejoin(host: Host) {
    for (const [id, { members }] of host.memories) {
      const model = members.find(({ isPartitioned }) => !isPartitioned);
      const { on = "source", swappedTo, isQuiesced = false } = model ?? {};
      for (const member of members.filter(({ isPartitioned }) => isPartitioned)) {
        Object.assign(member, { on, swappedTo, isQuiesced, isLoaded: true, isPartitioned: false });
        member.failure = undefined;
      }
      const config = host.configs.get(id);
      if (config && config.swap?.phase !== "done") this.validate(host, id);
    }
  }

  private end(config: Config, phase: Exclude<Swap["phase"], "held">) {
    const { swap } = config;
    if (swap?.phase !== "held") return;
    [swap.phase, swap.endedAt] = [phase, Date.now()];
    noteEnded(config, swap.id);
    const writers = writersOf(config);
    if (phase === "done") {
      for (const member of writers) [member.isQuiesced, member.swappedTo] = [false, config.targets];
      config.ioFailure = undefined;
    } else {
      writers.forEach(goBack);
      this.workload.failWrite(config, `the swap was ${phase.replace("-", " ")}`);
    }
    this.workload.settle(config);
  }
}

function goBack(member: Member) {
  if (member.isQuiesced) [member.isQuiesced, member.on] = [false, "source"];
}

function memoryOf(host: Host, id: string): Memory {
  const fresh = { isLoaded: false, isQuiesced: false, isPartitioned: false, writes: 0 };
  const memory = host.memories.get(id) ?? {
    members: host.memberNames.map((name): Member => ({ name, on: "source", ...fresh })),
    endedSwaps: [],
  };
  host.memories.set(id, memory);
  return memory;
}

function noteEnded({ endedSwaps }: Memory, swap: string) {
  if (!endedSwaps.includes(swap) && endedSwaps.push(swap) > ENDED_SWAPS_KEPT) endedSwaps.shift();
}

function loaded(host: Host, id: string): Config {
  const config = host.configs.get(id);
  if (!config) throw new HostRefusal("That configuration is not loaded.");
  return config;
}

/** The configuration of a swap that is held. Its time-out starts again. */
function held(host: Host, address: Address): Config {
  const config = loaded(host, address.config);
  if (config.swap?.id !== address.swap || !isHeld(config)) {
    throw new HostRefusal("That swap is not held.");
  }
  config.swap.heardAt = Date.now();
  return config;
}
