import { BadInput } from "@/simulator/errors";
import type { Family } from "@/simulator/family";
import { isFailed, type System } from "@/simulator/system";
import { BLANK, sameData, withWrite, type Image, type Run } from "./image";

/** Two turns of a small application: enough that acting on volumes one by one leaves a gap. */
const BURST_LIMIT = 16;
const STOPPED_KEPT = 20;

export interface Application {
  run: Run;
  volumes: string[];
  /** What it last left on each volume, so that it notices being overwritten. */
  left: Image[];
  next: number;
  writesPerSecond: number;
  credit: number;
  lastWrite: number;
  state: "writing" | "held" | "stopped";
  stoppedBecause?: string;
  /** The simulated hosts that it has run on. */
  hosts: Set<string>;
}

/** The say that simulated hosts have in the writes of their applications. */
export interface Hosting {
  /** A write that fails there would wait for a swap. */
  awaitsSwap(volume: string): boolean;
  admit(
    application: Application,
    volume: string,
    hasFailed: boolean,
  ): "write" | "wait" | { stop: string };
  noteWrite(volume: string, number: number): void;
}

export interface ApplicationsState {
  lastWrite: number;
  all: Application[];
}

/** Hosts that issue numbered writes, each only once the one before it is acknowledged. */
export class Applications {
  constructor(
    private readonly state: ApplicationsState,
    private readonly storage: Pick<Family, "find" | "write">,
    private readonly hosting: () => Hosting,
  ) {}

  /** An application that already uses one of the volumes gives way to the new one. */
  start(named: string[], writesPerSecond: number) {
    const located = this.locateAll(named);
    const volumes = located.map(({ id }) => id);
    const found = located.map(({ id, image, unwritable }) => {
      if (unwritable) throw new BadInput(`${id} cannot be written: ${unwritable}.`);
      return image;
    });
    const taken = new Set(volumes);
    this.stopUsing((volume) => taken.has(volume), "another application took its volumes");
    const application: Application = {
      run: { found },
      volumes,
      left: [...found],
      next: 0,
      writesPerSecond,
      credit: 0,
      lastWrite: 0,
      state: "writing",
      hosts: new Set(),
    };
    const stopped = this.state.all.filter(({ state }) => state === "stopped");
    this.state.all = [...stopped.slice(-STOPPED_KEPT), ...this.running(), application];
    this.issue(application, volumes.length);
  }

  /** Stops the applications that use one of `volumes` or, given none, all of them. */
  quiesce(volumes: string[]) {
    const named = new Set(volumes.map((volume) => this.locate(volume).id));
    this.stopUsing((volume) => named.size === 0 || named.has(volume), "it was quiesced");
  }

  crashWith(system: System) {
    const isLost = (volume: string) =>
      this.storage.find(volume)?.system === system && !this.hosting().awaitsSwap(volume);
    this.stopUsing(isLost, `${system.id} failed`);
  }

  stopOn(host: string, reason: string) {
    for (const application of this.running()) {
      if (application.hosts.has(host)) stop(application, reason);
    }
  }

  /** Points applications at other volumes, where they must find all that they wrote. */
  move(targets: ReadonlyMap<string, string>) {
    for (const application of this.running()) {
      application.volumes = application.volumes.map((volume, position) => {
        const [target, left] = [targets.get(volume), application.left[position] ?? BLANK];
        if (target === undefined) return volume;
        if (!sameData(this.locate(target).image, left)) {
          stop(application, `${target} lacks write ${left.lastWrite}, which was acknowledged`);
        }
        return target;
      });
    }
  }

  tick(seconds: number) {
    for (const application of this.state.all) {
      application.credit += application.writesPerSecond * seconds;
      const due = Math.floor(application.credit);
      application.credit -= due;
      this.issue(application, due);
    }
  }

  /** Hosts do not pause while an array works through the volumes of one command. */
  interleave() {
    for (const application of this.state.all) {
      this.issue(application, Math.min(2 * application.volumes.length, BURST_LIMIT));
    }
  }

  /** Refuses a list that has one volume twice, however it is spelt. */
  locateAll(volumes: string[]) {
    const found = volumes.map((volume) => this.locate(volume));
    if (new Set(found.map(({ id }) => id)).size === found.length) return found;
    throw new BadInput("volumes: A volume is named twice");
  }

  private locate(volume: string) {
    const found = this.storage.find(volume);
    if (!found) throw new BadInput(`The estate has no volume ${volume}.`);
    return found;
  }

  describe() {
    return this.state.all.map(({ volumes, state, stoppedBecause, lastWrite, hosts }) => ({
      volumes,
      hosts: [...hosts],
      state,
      stoppedBecause,
      lastWrite,
    }));
  }

  private running() {
    return this.state.all.filter(({ state }) => state !== "stopped");
  }

  stopUsing(matches: (volume: string) => boolean, reason: string) {
    for (const application of this.running()) {
      if (application.volumes.some(matches)) stop(application, reason);
    }
  }

  private issue(application: Application, writes: number) {
    if (application.state === "stopped") return;
    for (let issued = 0; issued < writes; issued++) {
      if (!this.writeNext(application)) return;
    }
  }

  private writeNext(application: Application): boolean {
    const { run, volumes, left, next } = application;
    const volume = volumes[next] ?? "";
    const before = left[next] ?? BLANK;
    const found = this.storage.find(volume);
    const turn = this.hosting().admit(application, volume, !!found && isFailed(found.system));
    if (turn !== "write") {
      if (turn === "wait") application.state = "held";
      else stop(application, turn.stop);
      return false;
    }
    const now = found?.image;
    if (!now || !sameData(now, before)) {
      stop(application, `${volume} was ${now ? "overwritten" : "deleted"}`);
      return false;
    }
    const image = withWrite(before, run, next, this.state.lastWrite + 1);
    const outcome = this.storage.write(volume, image);
    if (outcome !== "written") {
      if (outcome === "held") application.state = "held";
      else stop(application, `${volume} refused a write: ${outcome.refused}`);
      return false;
    }
    left[next] = image;
    this.hosting().noteWrite(volume, image.lastWrite);
    application.state = "writing";
    application.next = (next + 1) % volumes.length;
    application.lastWrite = this.state.lastWrite = image.lastWrite;
    return true;
  }
}

function stop(application: Application, reason: string) {
  application.state = "stopped";
  application.stoppedBecause = reason;
}
