import { Applications, type ApplicationsState } from "./data/applications";
import { DsFamily } from "./ds/family";
import { buildArrays, identify } from "./ds/inventory";
import type { DsState } from "./ds/model";
import { BadInput } from "./errors";
import { parseEstate, type Estate, type EstateInput } from "./estate";
import { noFaults, type Faults } from "./faults";
import { ManagementSession } from "./management";
import { draw } from "./random";
import { isSilent, type Hmc, type System, type Trap } from "./system";
import { bindVerbs, type Verbs } from "./verbs";

const TICK_MS = 200;

/** Everything that survives a restart. */
export interface WorldState {
  estate: Estate;
  seed: number;
  systems: System[];
  faults: Faults;
  applications: ApplicationsState;
  lastWriteBeforeFault?: number;
  commandCounts: Record<string, number>;
  trapPort?: number;
  ds: DsState;
}

export interface WorldOptions {
  onTrap?: (trap: Trap) => void;
}

/** The simulator without sockets or files. Its only clock is the global one, so it can be faked. */
export class World {
  readonly ds: DsFamily;
  readonly applications: Applications;
  readonly sessions = new Set<ManagementSession>();
  readonly verbs: Verbs = bindVerbs(this);

  private readonly timer = setInterval(() => this.tick(), TICK_MS);
  private lastTick = Date.now();

  constructor(
    readonly state: WorldState,
    private readonly options: WorldOptions = {},
  ) {
    this.ds = new DsFamily(state.ds, {
      faults: state.faults,
      copySeconds: state.estate.copySeconds,
      interleave: () => this.applications.interleave(),
    });
    this.applications = new Applications(state.applications, this.ds);
  }

  /** `profile` holds the settings of a dscli profile, such as `{ format: "delim" }`. */
  openSession(
    system: string,
    hmc: Hmc,
    username: string,
    password: string,
    profile: Record<string, string> = {},
  ): ManagementSession {
    const login = { username, password, profile };
    const session = new ManagementSession(this, this.system(system), hmc, login);
    this.sessions.add(session);
    return session;
  }

  system(id: string): System {
    const system = this.state.systems.find((candidate) => candidate.id === id.toUpperCase());
    if (system) return system;
    const known = this.state.systems.map((candidate) => candidate.id).join(", ");
    throw new BadInput(`The estate has no system ${id}. It has ${known}.`);
  }

  afterCommand(command: string) {
    const counts = this.state.commandCounts;
    if (this.ds.hasCommand(command)) counts[command] = (counts[command] ?? 0) + 1;
    this.sendTraps();
  }

  stop() {
    clearInterval(this.timer);
    for (const session of this.sessions) session.close();
  }

  private tick() {
    const now = Date.now();
    // Bounded, so that a machine that slept or had its clock set does not get a flood of writes.
    const seconds = Math.min(Math.max(now - this.lastTick, 0) / 1000, 5);
    this.lastTick = now;
    this.applications.tick(seconds);
    this.ds.tick(seconds);
    this.sendTraps();
  }

  private sendTraps() {
    for (const trap of this.ds.takeTraps()) {
      const system = this.system(trap.system);
      const isLost = this.state.faults.dropTraps || (isSilent(system, 1) && isSilent(system, 2));
      if (!isLost) this.options.onTrap?.(trap);
    }
  }
}

export function initialState(estate: Estate, seed: number): WorldState {
  const entries = estate.systems.map((entry) => {
    const id = identify(entry);
    const system: System = {
      id,
      type: entry.type,
      site: entry.site,
      username: entry.username,
      password: entry.password ?? `sim-${draw(seed, id).toString(36)}`,
      failedLogins: 0,
      failedLoginsInARow: 0,
      muted: new Set(),
    };
    return { entry, system };
  });
  const systems = entries.map(({ system }) => system);
  const twice = systems.find(({ id }, index) => systems.findIndex((s) => s.id === id) < index);
  if (twice) throw new BadInput(`The estate is not valid. It lists ${twice.id} twice.`);
  return {
    estate,
    seed,
    systems,
    faults: noFaults(),
    applications: { lastWrite: 0, all: [] },
    commandCounts: {},
    ds: buildArrays(entries, estate.holdSeconds, seed),
  };
}

/** A new world, already running. Install any fake timers first, and `stop()` it afterwards. */
export function createWorld(input: EstateInput, options?: WorldOptions): World {
  const estate = parseEstate(input);
  return new World(initialState(estate, estate.seed ?? 0), options);
}
