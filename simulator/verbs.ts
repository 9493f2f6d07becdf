import { z } from "zod";
import { check } from "./data/checker";
import { spansOf } from "./data/image";
import { corruptJournal, deleteVolume, resizeVolume, setHoldTime } from "./ds/tampering";
import { BadInput } from "./errors";
import { KINDS } from "./families";
import { joins, noFaults, type CommandFault } from "./faults";
import { FAILURE_POINTS } from "./hosts/model";
import { OPERATIONS } from "./hosts/protocol";
import { draw } from "./random";
import { statusOf } from "./status";
import { isFailed, type System } from "./system";
import type { World } from "./world";

const id = z.string().trim().toUpperCase();
/** Not put in upper case, since the names of volumes have case. */
const volume = z.string().trim();
const volumes = z.array(volume).min(1);
const systems = z.tuple([id, id], "Name two systems");
const count = z.int().min(0);
const commandFault = {
  command: z.string(),
  system: id.optional(),
  steps: count.optional(),
  skip: count.default(0),
  times: z.int().min(1).default(1),
};

function verb<Shape extends z.ZodRawShape, Output>(
  shape: Shape,
  run: (world: World, input: z.output<z.ZodObject<Shape, z.core.$strict>>) => Output,
) {
  type Input = z.input<z.ZodObject<Shape, z.core.$strict>>;
  const schema = z.strictObject(shape);
  return (world: World, ...[input]: object extends Input ? [Input?] : [Input]): Output => {
    const parsed = schema.safeParse(input ?? {});
    if (parsed.success) return run(world, parsed.data);
    const problems = parsed.error.issues.map(({ path, message }) =>
      [...path.slice(0, 1).map(String), message].join(": "),
    );
    throw new BadInput(problems.join("; "));
  };
}

/** What can be done to a world from outside: the same in process, by the control port and the CLI. */
const VERBS = {
  status: verb({ objects: z.boolean().default(true) }, (world, { objects }) =>
    statusOf(world, objects),
  ),

  write: verb({ volumes, rate: z.number().positive().max(10_000).optional() }, (world, input) => {
    world.applications.start(input.volumes, input.rate ?? world.state.estate.writesPerSecond);
  }),
  quiesce: verb({ volumes: z.array(volume).default([]) }, (world, input) =>
    world.applications.quiesce(input.volumes),
  ),
  verify: verb({ volumes }, (world, input) => check(copiesOf(world, input.volumes))),
  read: verb({ volumes }, (world, input) =>
    copiesOf(world, input.volumes).map(({ volume, image }) => ({
      volume,
      lastWrite: image.lastWrite,
      torn: image.torn,
      writes: spansOf(image),
    })),
  ),
  unwritable: verb({ volumes }, ({ applications }, input) =>
    applications
      .locateAll(input.volumes)
      .flatMap(({ unwritable }, index) =>
        unwritable ? [{ volume: input.volumes[index] ?? "", reason: unwritable }] : [],
      ),
  ),

  cutLink: verb({ systems, lss: id.optional() }, (world, input) => {
    const [first, second] = [world.system(input.systems[0]), world.system(input.systems[1])];
    const lss = input.lss === undefined ? undefined : requireLss(world, first, input.lss);
    world.state.faults.cuts.push({ systems: [first.id, second.id], lss });
    markFault(world);
  }),
  failSite: verb({ site: z.string() }, (world, { site }) => {
    const { systems, hosts } = world.state;
    const isThere = (one: { site: string }) => one.site.toLowerCase() === site.toLowerCase();
    const all = [...systems, ...hosts];
    if (!all.some(isThere)) {
      const sites = [...new Set(all.map((one) => one.site))].join(", ");
      throw new BadInput(`The estate has no site ${site}. It has ${sites}.`);
    }
    for (const host of hosts.filter(isThere)) world.hosts.fail(host);
    for (const system of systems.filter(isThere)) fail(world, system);
    markFault(world);
  }),
  failSystem: verb({ system: id }, (world, { system }) => fail(world, world.system(system))),
  mute: verb({ system: id, hmc: z.int().optional() }, (world, { hmc, ...input }) => {
    const system = world.system(input.system);
    if (hmc !== undefined && !system.addresses.includes(hmc)) {
      throw new BadInput(`${system.id} has no management address ${hmc}.`);
    }
    for (const address of hmc === undefined ? system.addresses : [hmc]) system.muted.add(address);
    markFault(world);
  }),
  failMember: verb({ host: id, member: id, at: z.enum(FAILURE_POINTS) }, (world, input) => {
    const { name, memberNames, faults } = world.hosts.named(input.host);
    if (!memberNames.includes(input.member)) {
      throw new BadInput(
        `${name} has no member ${input.member}. It has ${memberNames.join(", ")}.`,
      );
    }
    faults.push({ member: input.member, at: input.at });
  }),
  muteHost: verb({ host: id }, (world, { host }) => {
    world.hosts.named(host).isMuted = true;
    markFault(world);
  }),
  dropTraps: verb({}, (world) => {
    world.state.faults.dropTraps = true;
  }),
  bandwidth: verb({ systems, mibPerSecond: z.number().min(0) }, (world, limit) => {
    for (const system of limit.systems) world.system(system);
    const { faults } = world.state;
    faults.limits = [...faults.limits.filter((other) => !joins(other, ...limit.systems)), limit];
  }),

  delay: verb(
    { ms: count.max(3_600_000), system: id.optional(), command: z.string().optional() },
    (world, delay) => {
      requireTarget(world, delay);
      world.state.faults.delays.push(delay);
    },
  ),
  dropReply: verb(commandFault, (world, { steps, ...rest }) =>
    addCommandFault(world, { ...rest, effect: "drop", acts: steps ?? true }),
  ),
  hang: verb(
    { ...commandFault, after: z.boolean().default(false) },
    (world, { steps, after, ...rest }) =>
      addCommandFault(world, { ...rest, effect: "hang", acts: steps ?? after }),
  ),
  changePassword: verb({ system: id }, (world, input) => {
    const system = world.hosts.find(input.system) ?? world.system(input.system);
    system.password = `sim-${draw(world.state.seed, system.password).toString(36)}`;
  }),
  changeIdentity: verb({ system: id }, (world, input) => {
    const system = world.system(input.system);
    if (!system.identity) throw new BadInput(`${system.id} has no host key or certificate.`);
    const secret = String(draw(world.state.seed, system.identity.fingerprint));
    system.identity = KINDS[system.family].newIdentity?.(system.id, secret);
    for (const session of world.sessions) if (session.system === system) session.close();
  }),

  stopGm: verb({ steps: count }, (world, { steps }) => {
    world.state.faults.journalSteps = steps;
  }),
  corruptJournal: verb({ volume: id }, (world, { volume }) =>
    corruptJournal(world.families.ds.model, volume),
  ),
  resizeVolume: verb({ volume: id, gib: z.int().min(1).max(16_384) }, (world, { volume, gib }) =>
    resizeVolume(world.families.ds.model, volume, gib),
  ),
  deleteVolume: verb({ volume: id }, (world, { volume }) =>
    deleteVolume(world.families.ds.model, volume),
  ),

  heal: verb({}, heal),
  holdTime: verb({ seconds: z.int().min(1).max(65_535) }, (world, { seconds }) =>
    setHoldTime(world.families.ds.model, seconds),
  ),
  trapPort: verb({ port: z.int().min(1).max(65_535) }, (world, { port }) => {
    world.state.trapPort = port;
  }),
  clear: verb({}, (world) => {
    for (const family of world.allFamilies) family.clear();
  }),
};

type Bound<Verb> = Verb extends (world: World, ...input: infer Input) => infer Output
  ? (...input: Input) => Output
  : never;

export type Verbs = { [Name in keyof typeof VERBS]: Bound<(typeof VERBS)[Name]> };

export const VERB_NAMES = Object.keys(VERBS) as (keyof Verbs)[];

export const bindVerbs = (world: World) =>
  Object.fromEntries(
    VERB_NAMES.map((name) => [name, (input: never) => VERBS[name](world, input)]),
  ) as Verbs;

const copiesOf = (world: World, ids: string[]) =>
  world.applications
    .locateAll(ids)
    .map(({ image }, index) => ({ volume: ids[index] ?? "", image }));

function requireLss(world: World, system: System, lss: string) {
  const number = world.familyOf(system).requireLss?.(system, lss);
  if (number !== undefined) return number;
  throw new BadInput(`${system.id} has no LSSs, so its links can only be cut whole.`);
}

function markFault({ state }: World) {
  state.lastWriteBeforeFault = state.applications.lastWrite;
}

function fail(world: World, system: System) {
  system.failedAt ??= Date.now();
  world.applications.crashWith(system);
  markFault(world);
}

function requireTarget(world: World, { system, command }: { system?: string; command?: string }) {
  const isHostRequest = command === undefined || OPERATIONS.includes(command);
  if (system !== undefined && world.hosts.find(system)) {
    if (isHostRequest) return;
    throw new BadInput(`A host takes no request ${command}. It takes ${OPERATIONS.join(", ")}.`);
  }
  if (system === undefined && isHostRequest) return;
  const families =
    system === undefined ? world.allFamilies : [world.familyOf(world.system(system))];
  if (command !== undefined && !families.some((family) => family.hasCommand(command))) {
    throw new BadInput(`The arrays have no command ${command}.`);
  }
}

function addCommandFault(world: World, fault: CommandFault) {
  requireTarget(world, fault);
  if (typeof fault.acts === "number" && OPERATIONS.includes(fault.command)) {
    throw new BadInput("steps: A host carries out a request whole, or not at all");
  }
  world.state.faults.commands.push(fault);
}

function heal(world: World) {
  for (const session of world.sessions) {
    if (session.hungOn !== undefined || isFailed(session.system)) session.close();
  }
  Object.assign(world.state.faults, noFaults());
  for (const system of world.state.systems) {
    const { failedAt } = system;
    system.failedAt = undefined;
    system.failedLoginsInARow = 0;
    system.muted.clear();
    if (failedAt !== undefined) world.familyOf(system).powerOn(system, failedAt);
  }
  world.hosts.heal();
}
