import type { Applications } from "@/simulator/data/applications";
import type { Ds } from "@/simulator/ds/model";
import { BadInput } from "@/simulator/errors";
import { describeHost, reportConfig } from "./describe";
import { devicesOf } from "./devices";
import { freezeMirror, mustFreeze, newlyStopped } from "./freeze";
import type { Host } from "./model";
import type { Request } from "./protocol";
import type { HostSession } from "./session";
import { Swaps } from "./swaps";
import { Workload } from "./workload";

/** The running hosts. Their only clock is the global one, and they open no sockets. */
export class Hosts {
  readonly sessions = new Set<HostSession>();
  readonly workload: Workload;
  private readonly swaps: Swaps;

  constructor(
    readonly all: Host[],
    private readonly ds: Ds,
    applications: Applications,
  ) {
    this.workload = new Workload(all, applications, (host) => this.cue(host));
    this.swaps = new Swaps(ds, this.workload);
  }

  find(name: string): Host | undefined {
    return this.all.find((host) => host.name === name.toUpperCase());
  }

  named(name: string): Host {
    const host = this.find(name);
    if (host) return host;
    const known = this.all.map((one) => one.name).join(", ") || "none";
    throw new BadInput(`The estate has no host ${name}. It has ${known}.`);
  }

  /** Gives the result of a request that has one. Throws HostRefusal. */
  run(host: Host, request: Exclude<Request, { op: "hello" }>): object {
    const { swaps } = this;
    this.tick();
    switch (request.op) {
      case "read": {
        const configs = [...host.configs.values()].map(reportConfig);
        return { members: host.memberNames, devicesRevision: "1", configs };
      }
      case "devices":
        return { volumes: devicesOf(this.ds, host) };
      case "load":
        swaps.load(host, request.config);
        break;
      case "unload":
      case "validate":
        swaps[request.op](host, request.config);
        break;
      case "quiesce":
      case "swap":
        swaps[request.op](host, request);
        break;
      case "resume":
        swaps.resume(host, request, request.on);
        break;
      case "partition":
        swaps.partition(host, request.config, request.members);
    }
    return {};
  }

  tick() {
    for (const host of this.all) {
      for (const config of host.configs.values()) if (this.swaps.expire(config)) this.cue(host);
    }
  }

  /** Hosts hear of a stopped pair from the array itself, so no lost trap hides it. */
  watchMirrors() {
    const stopped = newlyStopped(this.ds);
    if (stopped.length === 0) return;
    for (const host of this.all) {
      for (const config of host.configs.values()) {
        if (!mustFreeze(config, stopped)) continue;
        freezeMirror(this.ds, config);
        this.cue(host);
      }
    }
  }

  /** It will come back with nothing loaded. */
  fail(host: Host) {
    this.workload.crashWith(host);
    for (const id of host.configs.keys()) this.swaps.unload(host, id);
    host.isFailed = true;
  }

  heal() {
    for (const session of this.sessions) {
      if (session.hungOn !== undefined || session.host.isFailed) session.close();
    }
    for (const host of this.all) {
      [host.isFailed, host.isMuted, host.faults] = [false, false, []];
      this.swaps.rejoin(host);
      this.cue(host);
    }
  }

  describe() {
    return this.all.map((host) => ({
      ...describeHost(host),
      connections: [...this.sessions].filter((session) => session.host === host).length,
    }));
  }

  private cue(host: Host) {
    for (const session of this.sessions) if (session.host === host) session.cue();
  }
}
