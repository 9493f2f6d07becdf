import { Applications, type ApplicationsState } from "./data/applications";
import { BadInput } from "./errors";
import { parseEstate, type Estate, type EstateInput } from "./estate";
import { FAMILY_NAMES, KINDS, perFamily, type Families, type FamilyStates } from "./families";
import type { Family, Surroundings } from "./family";
import { noFaults, type Faults } from "./faults";
import { Hosts } from "./hosts/hosts";
import { buildHosts, type Host } from "./hosts/model";
import { ManagementSession } from "./management";
import { draw } from "./random";
import { isSilent, type Credentials, type System, type Trap } from "./system";
import { bindVerbs, type Verbs } from "./verbs";

const TICK_MS = 200;

/** Everything that survives a restart. */
export interface WorldState extends FamilyStates {
  estate: Estate;
  seed: number;
  systems: System[];
  hosts: Host[];
  faults: Faults;
  applications: ApplicationsState;
  lastWriteBeforeFault?: number;
  commandCounts: Record<string, number>;
  trapPort?: number;
}

export interface WorldOptions {
  onTrap?: (trap: Trap) => void;
}

/** The simulator without sockets or files. Its only clock is the global one, so it can be faked. */
export class World {
  readonly families: Families;
  readonly allFamilies: Family[];
  readonly applications: Applications;
  readonly hosts: Hosts;
  readonly sessions = new Set<ManagementSession>();
  readonly verbs: Verbs = bindVerbs(this);

  private readonly timer = setInterval(() => this.tick(), TICK_MS);
  private lastTick = Date.now();

  constructor(
    readonly state: WorldState,
    private readonly options: WorldOptions = {},
  ) {
    const surroundings: Surroundings = {
      faults: state.faults,
      copySeconds: state.estate.copySeconds,
      interleave: () => this.applications.interleave(),
    };
    this.families = perFamily((kind, name) => kind.start(state[name], surroundings)) as Families;
    this.allFamilies = FAMILY_NAMES.map((name) => this.families[name]);
    this.applications = new Applications(
      state.applications,
      {
        find: (volume) => this.find(volume),
        write: (volume, image) => {
          const found = this.find(volume);
          if (!found) return { refused: "it does not exist" };
          return this.familyOf(found.system).write(found.id, image);
        },
      },
      () => this.hosts.workload,
    );
    this.hosts = new Hosts(state.hosts, this.families.ds.model, this.applications);
  }

  /**
   * `profile` holds the settings of a dscli profile, such as `{ format: "delim" }`. A family that
   * signs in with each request takes no notice of `username` and `password`.
   */
  openSession(
    system: string,
    address: number,
    username: string,
    password: Credentials["password"],
    profile: Record<string, string> = {},
  ): ManagementSession {
    const login = { username, password, profile };
    const session = new ManagementSession(this, this.system(system), address, login);
    this.sessions.add(session);
    return session;
  }

  system(id: string): System {
    const system = this.state.systems.find((candidate) => candidate.id === id.toUpperCase());
    if (system) return system;
    const known = this.state.systems.map((candidate) => candidate.id).join(", ");
    throw new BadInput(`The estate has no system ${id}. It has ${known}.`);
  }

  familyOf(system: System): Family {
    return this.families[system.family];
  }

  afterCommand(system: System, command: string) {
    const counts = this.state.commandCounts;
    if (this.familyOf(system).hasCommand(command)) counts[command] = (counts[command] ?? 0) + 1;
    this.sendTraps();
  }

  stop() {
    clearInterval(this.timer);
    for (const session of [...this.sessions, ...this.hosts.sessions]) session.close();
  }

  private find(volume: string) {
    for (const family of this.allFamilies) {
      const found = family.find(volume);
      if (found) return found;
    }
    return undefined;
  }

  private tick() {
    const now = Date.now();
    // Bounded, so that a machine that slept or had its clock set does not get a flood of writes.
    const seconds = Math.min(Math.max(now - this.lastTick, 0) / 1000, 5);
    this.lastTick = now;
    this.hosts.tick();
    this.applications.tick(seconds);
    for (const family of this.allFamilies) family.tick(seconds);
    this.sendTraps();
  }

  private sendTraps() {
    this.hosts.watchMirrors();
    for (const trap of this.allFamilies.flatMap((family) => family.takeTraps?.() ?? [])) {
      const system = this.system(trap.system);
      const isLost =
        this.state.faults.dropTraps ||
        system.addresses.every((address) => isSilent(system, address));
      if (!isLost) this.options.onTrap?.(trap);
    }
  }
}

export function initialState(estate: Estate, seed: number): WorldState {
  const entries = estate.systems.map(({ family, entry }) => {
    const kind = KINDS[family];
    const id = kind.identify(entry);
    const system: System = {
      id,
      family,
      type: entry.type,
      site: entry.site,
      username: entry.username,
      password: entry.password ?? `sim-${draw(seed, id).toString(36)}`,
      publicKey: entry.publicKey,
      identity: kind.newIdentity?.(id, String(draw(seed, `${id} identity`))),
      failedLogins: 0,
      failedLoginsInARow: 0,
      addresses: Array.from({ length: kind.addresses }, (_, index) => index + 1),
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
    hosts: buildHosts(estate.hosts, seed),
    faults: noFaults(),
    applications: { lastWrite: 0, all: [] },
    commandCounts: {},
    ...(perFamily((kind, name) =>
      kind.build(
        entries.filter(({ system }) => system.family === name),
        { seed, holdSeconds: estate.holdSeconds },
      ),
    ) as FamilyStates),
  };
}

/** A new world, already running. Install any fake timers first, and `stop()` it afterwards. */
export function createWorld(input: EstateInput, options?: WorldOptions): World {
  const estate = parseEstate(input);
  return new World(initialState(estate, estate.seed ?? 0), options);
}
