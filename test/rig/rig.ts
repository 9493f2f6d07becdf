import { deserialize, serialize } from "node:v8";
import pino from "pino";
import { Refusal } from "@/server/domain/messages/message";
import type { Role } from "@/server/domain/roles";
import { changeOptions } from "@/server/domain/session-types/change-options";
import { sessionType } from "@/server/domain/session-types/catalog";
import { Engine } from "@/server/engine/engine";
import { parseEstate } from "@/simulator/estate";
import { initialState, World } from "@/simulator/world";
import { copySetsFor, estateFor } from "@/test/support/estate";
import { fakeClock, START } from "./clock";
import { emptyDisk, memoryStore } from "./memory-store";
import { sendAsOutsider } from "./transports";
import { connectionsOf, hostsOf, wire, type Tap } from "./wire";

const NEVER = new Promise<never>(() => undefined);
const GIB = 2 ** 30;

/** Runs `use` on a new rig, or on one restored from a snapshot. One rig runs at a time. */
export async function withRig<Result>(from: object, use: (rig: Rig) => Promise<Result>) {
  const rig = new Rig(from instanceof Buffer ? deserialize(from) : blank(from));
  try {
    await rig.boot();
    const result = await use(rig);
    if (rig.errors.length > 0) throw new Error(`The engine logged: ${rig.errors[0]}`);
    return result;
  } finally {
    rig.close();
  }
}

function blank({ estate = estateFor(), seed = 0, heartbeat = false, hmcs = 1 }) {
  const world = initialState(parseEstate(estate), seed);
  return { now: START, world, disk: emptyDisk(), heartbeat, hmcs, connections: undefined };
}

/** The real engine, driver and simulator in one process, on a fake clock. */
export class Rig {
  readonly clock;
  readonly world: World;
  engine!: Engine;
  readonly events: string[] = [];
  readonly errors: string[] = [];
  /** Every line to an array or a host goes through here. */
  tap: Tap = (line, send) => send(line);
  /** Called after each write to the store. */
  onWrite = () => undefined;
  /** While it is set, each write to the store gets what it gives instead. */
  storeFault: (() => Promise<never>) | undefined;
  /** As the inventory would hold them. */
  readonly #uids = new Map();
  #life = { isOver: true, alert: () => undefined };

  constructor(private readonly saved) {
    this.clock = fakeClock(saved.now);
    this.world = new World(saved.world, { onTrap: () => this.#life.alert() });
  }

  get sim() {
    return this.world.verbs;
  }

  get disk() {
    return this.saved.disk;
  }

  get isRunning() {
    return !this.#life.isOver;
  }

  snapshot(): Buffer {
    return serialize({ ...this.saved, now: Date.now() });
  }

  /** Starts an engine on what is stored, as a restart of the server would. */
  async boot(options = {}) {
    const life = { isOver: false, alert: () => undefined };
    const { drivers, hostDrivers, alert } = wire(this.world, async (line, send) => {
      const answer = life.isOver ? null : await this.tap(line, send);
      return life.isOver ? NEVER : answer;
    });
    this.#life = Object.assign(life, { alert });
    const store = Object.entries(memoryStore(this.saved.disk)).map(([name, call]) => [
      name,
      async (...input) => {
        const writes = !life.isOver && !/^(load|list)/.test(name);
        if (writes && this.storeFault) await this.storeFault();
        const result = life.isOver ? await NEVER : await call(...input);
        if (writes && !life.isOver) this.onWrite();
        return life.isOver ? NEVER : result;
      },
    ]);

    this.saved.connections ??= await this.#discover(drivers);
    this.engine = await Engine.start({
      store: Object.fromEntries(store),
      drivers,
      connections: this.saved.connections,
      hostDrivers,
      hosts: hostsOf(this.world),
      log: pino({ level: "error" }, { write: (line) => life.isOver || this.errors.push(line) }),
      onEvent: ({ message }) => life.isOver || this.events.push(`${message.id} ${message.text}`),
      onChange: () => undefined,
      ...options,
    });
    this.engine.guard.heartbeat = this.saved.heartbeat;
  }

  /** As SIGKILL: from now on the engine can neither send nor store anything. */
  kill() {
    this.#life.isOver = true;
    void this.engine.stop();
    this.engine.arrays.detachAll();
    this.engine.hosts.stop();
  }

  close() {
    if (this.isRunning && this.engine) this.kill();
    this.world.stop();
    this.clock.uninstall();
  }

  session(name = "one") {
    return this.engine.sessions.named(name);
  }

  view(name?: string) {
    return this.session(name).view();
  }

  /** The three facts, as "Prepared, Normal, Yes". */
  standing(name?: string) {
    const { state, status, recoverable } = this.view(name);
    return `${state}, ${status}, ${recoverable.verdict}`;
  }

  validCommands(name?: string) {
    return this.view(name).commands.flatMap(({ label, unavailable }) => (unavailable ? [] : label));
  }

  volumes(role: Role, name?: string) {
    return this.session(name).members.volumes(role);
  }

  async create(type: string, { name = "one", options = {}, ...layout } = {}) {
    const config = { description: "", locations: {} };
    const chosen = changeOptions(sessionType(type), {}, options);
    await this.engine.createSession(name, type, { ...config, options: chosen });
    await this.add(copySetsFor(type, layout), name);
  }

  async add(copySets, name?: string) {
    const { arrays } = this.engine;
    await this.finish(arrays.refresh(arrays.systems));
    for (const system of arrays.systems) {
      for (const [id, { uid }] of arrays.reading(system)?.volumes ?? []) this.#uids.set(id, uid);
    }
    const sets = copySets.map((volumes) => {
      const uids = Object.entries(volumes).map(([role, id]) => [role, this.#uids.get(id)]);
      return { volumes, sizeBytes: GIB, uids: Object.fromEntries(uids) };
    });
    return this.finish(this.engine.addCopySets(this.session(name), sets, "tester"));
  }

  remove(h1s: string[], choices = {}, name?: string) {
    const how = { force: false, keepOnHardware: false, ...choices };
    return this.finish(this.engine.removeCopySets(this.session(name), h1s, how, "tester"));
  }

  command(action: string, name?: string, choices = {}) {
    return this.finish(
      this.engine.command(this.session(name), action, { user: "tester", choices }),
    );
  }

  /** Gives the reason if the command is refused or fails cleanly, and otherwise nothing. */
  attempt(work: Promise<unknown>) {
    return work.then(
      () => undefined,
      (error: unknown) => (error instanceof Refusal ? error.message : Promise.reject(error)),
    );
  }

  /** Lets time run until the engine has done `work`, or has been killed. */
  finish<Result>(work: Promise<Result>) {
    const life = this.#life;
    const ended = work.catch((error: unknown) => (life.isOver ? NEVER : Promise.reject(error)));
    const killed = new Promise<undefined>((resolve) => {
      const timer = setInterval(() => life.isOver && resolve(undefined), 100);
      const stop = () => clearInterval(timer);
      ended.then(stop, stop);
    });
    return this.clock.finish(Promise.race([ended, killed]));
  }

  async reach(standing: string, name?: string, seconds = 120) {
    let nextLook = 0;
    const isThere = () => {
      if (Date.now() < nextLook) return false;
      nextLook = Date.now() + 200;
      return this.standing(name).startsWith(standing) && !this.session(name).busy;
    };
    if (await this.clock.until(isThere, seconds)) return;
    const why = this.view(name).statusReason;
    throw new Error(`Expected ${standing}, but it is ${this.standing(name)}: ${why}`);
  }

  write(role: Role, name?: string) {
    this.sim.write({ volumes: this.volumes(role, name), rate: 10 });
  }

  verify(role: Role, name?: string) {
    return this.sim.verify({ volumes: this.volumes(role, name) });
  }

  /** A command from somebody other than Lockstep, written as `tap` shows them. */
  outsider(system: string, line: string) {
    return this.clock.finish(sendAsOutsider(this.world, system, line));
  }

  async #discover(drivers) {
    const found = connectionsOf(this.world).map(async (all) => {
      const settings = { ...all, endpoints: all.endpoints.slice(0, this.saved.hmcs) };
      const connection = drivers.connect(settings, new Map());
      const systems = await connection.discover().finally(() => connection.close());
      return { settings, systems };
    });
    return this.clock.finish(Promise.all(found));
  }
}
