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
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { devtypeFlag, managedTypesOf, notFound, type Devtype } from "./common";
import { allSystems, ambiguous, CONSOLE, findConsole, SYSTEM } from "./systems";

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
const NEW_PORT = oneOrTwo("port", "Where DS CLI connects. The default is 1751.", PORT);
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
async function askPasswords({ shell }: Pick<Call, "shell">, address: Address) {
  const passwords: string[] = [];
  for (const { host, username } of endpointsOf(address).slice(0, address.username.length)) {
    const prompt = `Enter the password of ${username} at ${host}:`;
    const password = await shell.terminal.ask(prompt, { secret: true });
    if (!password) throw new Failure("application", csmcliMessages.noPassword(username));
    passwords.push(password);
  }
  return passwords;
}

async function add(
  call: Pick<Call, "shell" | "api">,
  kind: "HMC" | "Direct",
  flags: Address & { devtype: Devtype },
) {
  const deviceTypes = managedTypesOf(flags.devtype);
  const endpoints = endpointsOf(flags, await askPasswords(call, flags)).map(
    ({ password = "", ...address }) => ({ ...address, password }),
  );
  return call.api.storage.connections.add.mutate({ kind, deviceTypes, endpoints });
}

const portsOf = (endpoints: { port: number }[], { ip }: Address) =>
  endpoints.slice(0, ip.length).map(({ port }) => port);

const PASSWORD_NOTE =
  "It prompts for the array's password; without a terminal it reads that from standard input.";

export const connectionCommands = {
  adddevice: action({
    summary: "Add a storage system by its own addresses.",
    notes: PASSWORD_NOTE,
    needs: "administer",
    flags: {
      devtype: required(devtypeFlag("Its type. Only the DS types and ess can be added.")),
      ...ADDRESS,
      port: NEW_PORT,
    },
    run: (call) => add(call, "Direct", call.flags),
  }),

  addmc: action({
    summary: "Add a management console (HMC) and the systems behind it.",
    notes: PASSWORD_NOTE,
    needs: "administer",
    flags: { devtype: required(CONSOLE_TYPE), ...ADDRESS, port: NEW_PORT },
    run: (call) => add(call, "HMC", call.flags),
  }),

  chdevice: action({
    summary: "Change the user name and password of a storage system.",
    needs: "administer",
    flags: {
      devtype: required(devtypeFlag("Its type.")),
      ...ADDRESS,
      port: oneOrTwo("port", "Its port, where systems share an address.", PORT),
      password: text("password[;password]", "Without this flag, it is prompted for."),
    },
    async run(call) {
      const { devtype, ip, port, password } = call.flags;
      const types = managedTypesOf(devtype);
      const [found, ...others] = (await allSystems(call.api))
        .filter(({ deviceType }) => types.includes(deviceType))
        .map(({ connection }) => connection)
        .filter(({ kind, endpoints: [first] }) => {
          const isThere = first?.host.toLowerCase() === ip[0]?.toLowerCase();
          return kind === "Direct" && isThere && (!port || first?.port === port[0]);
        });
      if (!found) throw notFound("direct connection at", ip.join(";"));
      if (others.some(({ id }) => id !== found.id)) throw ambiguous(ip.join(";"), "-port");

      // Naming only the first of two addresses must not drop the second.
      const hosts = found.endpoints.map(({ host }) => host);
      const address = { ...call.flags, ip: hosts, port: found.endpoints.map((one) => one.port) };
      // With one user name, a semicolon is part of the password.
      const given = address.username.length > 1 ? password?.split(";") : password && [password];
      const endpoints = endpointsOf(address, given || (await askPasswords(call, address)));
      return call.api.storage.connections.update.mutate({ id: found.id, endpoints });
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
      ip: text("address", "Ignored for DS and ESS systems, as in TPC-R."),
      port: parsed("port", "Remove it only if it is reached on this port.", PORT),
    },
    operand: SYSTEM,
    async run({ api, flags, arg, confirm }) {
      const { id, connection } = await api.storage.systems.get.query({ id: arg });
      if (flags.port && !connection.endpoints.some(({ port }) => port === flags.port)) {
        throw notFound("connection to", `${id} on port ${flags.port}`);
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
