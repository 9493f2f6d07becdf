/** An application runs on every host that has its volumes in a configuration. */
import type { Application, Applications, Hosting } from "@/simulator/data/applications";
import { isQuiesced, writersOf, type Config, type Host } from "./model";

const uses = (config: Config, volume: string) =>
  config.pairs.has(volume) || (config.swap?.phase === "done" && config.targets.has(volume));

const awaits = (config: Config, volume: string) =>
  config.awaitsSwap && config.pairs.has(volume) && writersOf(config).length > 0;

export class Workload implements Hosting {
  constructor(
    private readonly hosts: Host[],
    private readonly applications: Applications,
    private readonly cue: (host: Host) => void,
  ) {}

  awaitsSwap(volume: string) {
    const users = this.usersOf(volume).filter(({ config }) => writersOf(config).length > 0);
    return users.length > 0 && users.every(({ config }) => awaits(config, volume));
  }

  admit(application: Application, volume: string, hasFailed: boolean) {
    const users = this.usersOf(volume);
    if (users.length === 0) return "write";
    for (const { host } of users) application.hosts.add(host.name);
    const active = users.filter(({ config }) => writersOf(config).length > 0);
    if (active.length === 0) return { stop: "every member that ran it was partitioned out" };
    // Members write in turn, so one that waits holds up the rest.
    if (active.some(({ config }) => isQuiesced(config) || config.ioFailure)) return "wait";
    if (!hasFailed || !this.awaitsSwap(volume)) return "write";
    for (const { host, config } of active) {
      config.ioFailure = { volume, at: Date.now() };
      this.cue(host);
    }
    return "wait";
  }

  noteWrite(volume: string, number: number) {
    const writers = this.usersOf(volume).flatMap(({ config }) => writersOf(config));
    const writer = writers[number % writers.length];
    if (writer) writer.writes++;
  }

  /** The write that waits for a swap, if there is one, gets its error after all. */
  failWrite(config: Config, why: string) {
    const volume = config.ioFailure?.volume;
    config.ioFailure = undefined;
    if (volume === undefined || writersOf(config).length === 0) return;
    this.applications.stopUsing((used) => used === volume, `I/O error on ${volume}: ${why}`);
  }

  /** Once no member of any host is quiesced, applications go on where the members are. */
  settle({ id, pairs }: Config) {
    const configs = this.hosts.flatMap((host) => host.configs.get(id) ?? []);
    if (configs.some(isQuiesced)) return;
    const writers = configs.flatMap(writersOf);
    const [moved, stayed] = ["target", "source"].map((side) =>
      writers.find(({ on }) => on === side),
    );
    if (!moved) return;
    if (!stayed) {
      this.applications.move(pairs);
      return;
    }
    const split = `${moved.name} writes to the targets and ${stayed.name} to the sources`;
    this.applications.stopUsing((volume) => pairs.has(volume), `its data is split: ${split}`);
  }

  crashWith(host: Host) {
    const configs = [...host.configs.values()];
    const reason = `its host ${host.name} failed`;
    this.applications.stopUsing((volume) => configs.some((one) => uses(one, volume)), reason);
    this.applications.stopOn(host.name, reason);
  }

  private usersOf(volume: string) {
    return this.hosts.flatMap((host) =>
      [...host.configs.values()]
        .filter((config) => uses(config, volume))
        .map((config) => ({ host, config })),
    );
  }
}
