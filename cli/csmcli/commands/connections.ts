import { action, type Call } from "@/cli/csmcli/command";
import { Failure } from "@/cli/csmcli/failure";
import {
  choice,
  parsed,
  PORT,
  required,
  text,
  toggle,
  type Flag,
  type Parser,
} from "@/cli/csmcli/flags";
import { ACCESS } from "@/server/domain/connections";
import { familyOf } from "@/server/domain/ids";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { deviceTypesOf, devtypeFlag, familyOfDevtype, notFound, type Devtype } from "./common";
import { askPassword } from "./prompts";
import {
  allSystems,
  ambiguous,
  CONSOLE,
  findConsole,
  SYSTEM,
  type ArrayConnection,
} from "./systems";
import { canAsk, confirmIdentity, fingerprintFlag, keyFrom } from "./trust";

/** One value for both addresses, or one for each with a semicolon between. */
const oneOrTwo = <Value>(
  value: string,
  help: string,
  { expected, parse }: Parser<Value>,
): Flag<Value[]> =>
  parsed(`${value}[;${value}]`, help, {
    expected: `${expected}, or two with a semicolon between`,
    parse(given) {
      const values = given.split(";").map((part) => parse(part.trim()));
      return values.length <= 2 && values.every((one) => one !== undefined) ? values : undefined;
    },
  });

const WORD = { expected: "a value", parse: (given: string) => given || undefined };

const ADDRESS = {
  ip: required(oneOrTwo("address", "Its host name or address, or both of a pair.", WORD)),
  username: required(oneOrTwo("name", "The array's user that Lockstep signs in as.", WORD)),
};
const KEY_FILE = text("path", "For SVC and Storwize: an SSH private key, in place of a password.");
const CONSOLE_TYPE = choice(["ds", "ds8000"], "The type of system that it manages.");

interface Address {
  ip: string[];
  username: string[];
  port?: number[] | undefined;
}

const forAddress = <Value>(values: Value[] | undefined, at: number) => values?.[at] ?? values?.[0];

function endpointsOf({ ip, username, port = [] }: Address, passwords: string[] = []) {
  if (Math.max(username.length, port.length) > ip.length) {
    throw new Failure("syntax", csmcliMessages.moreThanAddresses());
  }
  return ip.map((host, at) => ({
    host,
    port: forAddress(port, at),
    username: forAddress(username, at) ?? "",
    password: forAddress(passwords, at),
  }));
}

/** Asks once for each user name. Without a terminal, each is a line of standard input. */
async function askPasswords(call: Pick<Call, "shell">, address: Address) {
  const passwords: string[] = [];
  for (const { host, username } of endpointsOf(address).slice(0, address.username.length)) {
    passwords.push(await askPassword(call, username, host));
  }
  return passwords;
}

/** With a key file, or else with the passwords, which are asked for unless they are `given`. */
async function withCredentials(
  call: Pick<Call, "shell">,
  address: Address & { keyfile?: string },
  given?: string[],
) {
  if (address.keyfile === undefined) {
    return endpointsOf(address, given ?? (await askPasswords(call, address)));
  }
  const key = await keyFrom(call, address.keyfile);
  return endpointsOf(address).map((endpoint) => ({ ...endpoint, ...key }));
}

async function add(
  call: Pick<Call, "shell" | "api" | "quiet" | "confirm">,
  kind: "HMC" | "Direct",
  flags: Address & { devtype: Devtype; keyfile?: string; fingerprint?: string },
) {
  const { connections } = call.api.storage;
  const [family, deviceTypes] = [familyOfDevtype(flags.devtype), deviceTypesOf(flags.devtype)];
  let { fingerprint } = flags;
  if (ACCESS[family].identity && !fingerprint && canAsk(call)) {
    const [host = ""] = flags.ip;
    const shown = await connections.identify.mutate({ family, host, port: flags.port?.[0] });
    if (shown) fingerprint = await confirmIdentity(call, `${host} shows the`, shown);
  }
  const endpoints = await withCredentials(call, flags);
  return connections.add.mutate({ family, kind, deviceTypes, endpoints, fingerprint });
}

const endpointAt = ({ endpoints }: ArrayConnection, address = "", port?: number) =>
  endpoints.find(
    (one) => one.host.toLowerCase() === address.toLowerCase() && one.port === (port ?? one.port),
  );

/** A pair of clusters answers to its first address, and an XIV to any of its own. */
async function findDirect({ api }: Pick<Call, "api">, flags: Address & { devtype: Devtype }) {
  const { devtype, ip, port } = flags;
  const isPair = familyOfDevtype(devtype) === "ds";
  const [found, ...others] = (await allSystems(api)).flatMap((system) => {
    const { kind, endpoints } = system.connection;
    const named = endpointAt(system.connection, ip[0], port?.[0]);
    const isWanted = kind === "Direct" && deviceTypesOf(devtype).includes(system.deviceType);
    if (!isWanted || !named || (isPair && named !== endpoints[0])) return [];
    // Naming only the first of two clusters must not drop the second.
    return { ...system, addresses: isPair ? endpoints : [named] };
  });
  if (!found) throw notFound("direct connection at", ip.join(";"));
  if (others.some(({ connection }) => connection.id !== found.connection.id)) {
    throw ambiguous(ip.join(";"), "-port");
  }
  return found;
}

/** The new fingerprint, if there is one and a person accepts it. A script must name it. */
async function acceptChange(
  call: Pick<Call, "shell" | "api" | "quiet" | "confirm">,
  { id, name, fingerprint: pinned }: ArrayConnection,
) {
  const shown = pinned && (await call.api.storage.connections.changedIdentity.mutate({ id }));
  if (!shown) return undefined;
  if (canAsk(call)) return confirmIdentity(call, `In place of ${pinned}, ${name} shows the`, shown);
  throw new Failure("application", csmcliMessages.identityChanged(name, shown));
}

const portsOf = (endpoints: { port: number }[], { ip }: Address) =>
  endpoints.slice(0, ip.length).map(({ port }) => port);

const PASSWORD_NOTE =
  "It prompts for the array's password; without a terminal it reads that from standard input.";

export const connectionCommands = {
  adddevice: action({
    summary: "Add a storage system by its own addresses.",
    notes: `${PASSWORD_NOTE} At a terminal it first shows an SVC's host key or an XIV's certificate, and asks. Without one, or with -quiet, it pins what it is shown, and prints that.`,
    needs: "administer",
    asks: true,
    flags: {
      devtype: required(devtypeFlag("Its type.")),
      ...ADDRESS,
      port: oneOrTwo(
        "port",
        "The default is 1751 for DS and ESS, 22 for SVC and Storwize, and 7778 for XIV.",
        PORT,
      ),
      keyfile: KEY_FILE,
      fingerprint: fingerprintFlag("Add it only if it shows this host key or certificate."),
    },
    run: (call) => add(call, "Direct", call.flags),
  }),

  addmc: action({
    summary: "Add a management console (HMC) and the systems behind it.",
    notes: PASSWORD_NOTE,
    needs: "administer",
    flags: {
      devtype: required(CONSOLE_TYPE),
      ...ADDRESS,
      port: oneOrTwo("port", "Where DS CLI connects. The default is 1751.", PORT),
    },
    run: (call) => add(call, "HMC", call.flags),
  }),

  chdevice: action({
    summary: "Change a storage system's credentials, or accept its new host key or certificate.",
    notes:
      "With -fingerprint and neither -password nor -keyfile, the saved credentials are kept. -quiet never accepts a new host key or certificate.",
    needs: "administer",
    flags: {
      devtype: required(devtypeFlag("Its type.")),
      ...ADDRESS,
      port: oneOrTwo("port", "Its port, where systems share an address.", PORT),
      password: text("password[;password]", "Without this flag, it is prompted for."),
      keyfile: KEY_FILE,
      fingerprint: fingerprintFlag(
        "Accept this host key or certificate in place of the pinned one.",
      ),
    },
    exclusive: [["password", "keyfile"]],
    async run(call) {
      const { password, fingerprint: named } = call.flags;
      const { connection, addresses } = await findDirect(call, call.flags);
      const fingerprint = named ?? (await acceptChange(call, connection));
      const ip = addresses.map(({ host }) => host);
      const address = { ...call.flags, ip, port: addresses.map(({ port }) => port) };
      // With one user name, a semicolon is part of the password.
      const typed = address.username.length > 1 ? password?.split(";") : password && [password];
      const endpoints = await withCredentials(call, address, typed || (named ? [] : undefined));
      const { id } = connection;
      return call.api.storage.connections.update.mutate({ id, endpoints, fingerprint });
    },
  }),

  chmc: action({
    summary: "Change the addresses, user name or password of a management console.",
    needs: "administer",
    flags: {
      devtype: CONSOLE_TYPE,
      ...ADDRESS,
      port: oneOrTwo("port", "Where DS CLI connects, if that changes.", PORT),
      password: toggle("Prompt for the password. A new address or user name needs it."),
    },
    operand: CONSOLE,
    async run(call) {
      const { api, flags, arg } = call;
      const { id, endpoints: present } = await findConsole(api, arg);
      const address = { ...flags, port: flags.port ?? portsOf(present, flags) };
      const passwords = flags.password && (await askPasswords(call, address));
      return api.storage.connections.update.mutate({
        id,
        endpoints: endpointsOf(address, passwords),
      });
    },
  }),

  rmdevice: action({
    summary: "Remove a storage system, with the connection that reaches it.",
    notes: "A system that has volumes in a session is not removed.",
    needs: "administer",
    asks: true,
    flags: {
      ip: text(
        "address",
        "Remove an SVC or Storwize only if it is there. Ignored for other systems.",
      ),
      port: parsed("port", "Remove it only if it is reached on this port.", PORT),
    },
    operand: SYSTEM,
    async run({ api, flags, arg, confirm }) {
      const { id, connection } = await api.storage.systems.get.query({ id: arg });
      if (flags.port && !connection.endpoints.some(({ port }) => port === flags.port)) {
        throw notFound("connection to", `${id} on port ${flags.port}`);
      }
      if (flags.ip && familyOf(id) === "svc" && !endpointAt(connection, flags.ip)) {
        throw notFound("connection to", `${id} at ${flags.ip}`);
      }
      const sharing = (await allSystems(api)).filter((one) => one.connection.id === connection.id);
      if (sharing.length > 1 && connection.kind === "HMC") {
        throw new Failure("application", csmcliMessages.sharedConsole(id, connection.name));
      }
      const ids = sharing.map((system) => system.id).join(", ");
      await confirm(`Remove the connection ${connection.name}, with ${ids}?`);
      return api.storage.connections.remove.mutate({ id: connection.id });
    },
  }),

  rmmc: action({
    summary: "Remove a management console and the systems behind it.",
    needs: "administer",
    asks: true,
    operand: CONSOLE,
    async run({ api, arg, confirm }) {
      const { id, name, attached } = await findConsole(api, arg);
      await confirm(`Remove ${name}, with ${attached.map((system) => system.id).join(", ")}?`);
      return api.storage.connections.remove.mutate({ id });
    },
  }),
};
