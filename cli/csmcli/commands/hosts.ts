import { action, allRows, listing, type Call } from "@/cli/csmcli/command";
import type { Api } from "@/cli/csmcli/connection";
import { missing } from "@/cli/csmcli/failure";
import { choice, parsed, PORT, required, text, toggle } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import { lineOf } from "@/cli/csmcli/shell";
import { DEFAULT_HOST_PORT } from "@/server/domain/hosts";
import { hostMessages } from "@/server/domain/messages/hosts";
import { listed } from "@/server/domain/words";
import { notFound } from "./common";
import { askPassword } from "./prompts";

const HOST: Operand = { name: "address", help: "The host's name or IP address." };

const port = (help: string) => parsed("port", `${help} The default is ${DEFAULT_HOST_PORT}.`, PORT);

const SERVER_NAME = text(
  "name",
  'The name that its certificate must bear, if that is not its address. "" clears it.',
);

const CONNECTION_TYPE = required(choice(["zos"], "The type of connection."));
const DEVICE = required(text("id", "A DS or ESS system: DS8000:BOX:2107.AAA11."));

const TYPE_WORDS = { zos: "ZOS", open: "AIX" };
const STATE_WORDS = { connected: "Connected", connecting: "Unknown", disconnected: "Disconnected" };

const allHosts = (api: Api) => allRows((paging) => api.hosts.list.query(paging));

async function hostsAt(api: Api, address: string) {
  const found = (await allHosts(api)).filter(({ host }) => host === address.toLowerCase());
  if (found.length === 0) throw notFound("host at", address);
  return found;
}

async function findHost({ api, arg }: Pick<Call, "api" | "arg">, port = DEFAULT_HOST_PORT) {
  const found = (await hostsAt(api, arg)).find((host) => host.port === port);
  if (!found) throw notFound("host at", `${arg} on port ${port}`);
  return found;
}

export const hostCommands = {
  addhost: action({
    summary: "Add a host that runs Lockstep's agent.",
    notes:
      "With -username it prompts for the password; without a terminal it reads that from standard input. A host that cannot be reached, or that is given no user, is added all the same, with a warning that says why it is not connected.",
    needs: "administer",
    flags: {
      port: port("Where its agent listens."),
      username: text("name", "The agent's user that Lockstep signs in as."),
      servername: SERVER_NAME,
    },
    operand: HOST,
    async run(call) {
      const { port, username, servername: serverName } = call.flags;
      const password = username && (await askPassword(call, username, call.arg));
      return call.api.hosts.add.mutate({ host: call.arg, port, username, password, serverName });
    },
  }),

  chhost: action({
    summary: "Change the address, credentials or expected name of a host.",
    notes:
      "A saved password is not sent to a new address, so -newip then needs -password. While a session uses a connected host, settings that do not reach that host are refused.",
    needs: "administer",
    asks: true,
    flags: {
      oldport: port("Its present port."),
      newip: text("address", "Its new name or IP address."),
      newport: parsed("port", "Its new port.", PORT),
      username: text("name", "The agent's user. Its password is prompted for."),
      password: toggle("Prompt for the password."),
      servername: SERVER_NAME,
    },
    operand: HOST,
    async run(call) {
      const { oldport, newip: host, newport: port, servername: serverName } = call.flags;
      const { username, password: asksPassword } = call.flags;
      if ([host, port, serverName, username, asksPassword].every((one) => one === undefined)) {
        throw missing("chhost", "something to change");
      }
      const { id, ...present } = await findHost(call, oldport);
      await call.confirm(`Change the host at ${present.address}?`);
      const user = username ?? (asksPassword && present.username);
      if (user === "") throw missing("chhost", "-username");
      const password = user ? await askPassword(call, user, host ?? present.host) : undefined;
      return call.api.hosts.update.mutate({ id, host, port, username, password, serverName });
    },
  }),

  lshost: listing({
    summary: "List hosts.",
    notes:
      "Type is ZOS, AIX for any open-systems host, or Unknown until it has answered. Why a host is not connected goes to standard error.",
    operand: { ...HOST, many: true, optional: true },
    async rows({ api, args, each, shell }) {
      const hosts =
        args.length > 0 ? (await each((arg) => hostsAt(api, arg))).flat() : await allHosts(api);
      for (const { address, problem } of hosts) {
        if (problem) shell.terminal.printError(lineOf(hostMessages.notConnected(address, problem)));
      }
      return hosts;
    },
    columns: {
      "Host System": ({ host }) => host,
      Port: ({ port }) => port,
      Type: ({ type }) => (type ? TYPE_WORDS[type] : "Unknown"),
      "Local Status": ({ state }) => STATE_WORDS[state],
      "Remote Status": () => null,
      Sessions: ({ sessions }) => sessions.join(";") || null,
    },
    short: ["Host System", "Port", "Type", "Local Status", "Sessions"],
  }),

  rmassoc: action({
    summary: "Take a host out of a session, and keep the connection to it.",
    notes: "The host can join the session again once that has been terminated.",
    needs: "administer",
    asks: true,
    flags: { session_name: required(text("name", "The session.")), port: port("The host's port.") },
    operand: HOST,
    async run(call) {
      const { session_name: session, port } = call.flags;
      const { id, name } = await findHost(call, port);
      await call.confirm(`${name} will not follow a swap. Take it out of session ${session}?`);
      return call.api.hosts.removeAssociation.mutate({ id, session });
    },
  }),

  rmhost: action({
    summary: "Remove a host.",
    notes: "The question names the sessions that use it, and a warning follows for each.",
    needs: "administer",
    asks: true,
    flags: { port: port("Its port.") },
    operand: HOST,
    async run(call) {
      const { id, address, sessions } = await findHost(call, call.flags.port);
      const used = sessions.length > 0 ? `It will not follow a swap of ${listed(sessions)}. ` : "";
      await call.confirm(`${used}Remove the host at ${address}?`);
      return call.api.hosts.remove.mutate({ id, sessions });
    },
  }),

  addstorsys: action({
    summary: "Add a z/OS connection to a storage system that a host reports.",
    notes:
      "Lockstep's agent carries no array commands. lsdevice and lsvol -dev list the system and its reported volumes, but sessions can use it only once it also has an HMC or direct connection.",
    needs: "administer",
    flags: { conntype: CONNECTION_TYPE, dev: DEVICE },
    run: ({ api, flags }) => api.hosts.storage.add.mutate({ id: flags.dev }),
  }),

  lsstorcandidate: listing({
    summary: "List the systems that z/OS hosts report, and that have no z/OS connection yet.",
    flags: { conntype: CONNECTION_TYPE },
    rows: async ({ api }) =>
      (await api.hosts.storage.list.query()).filter(({ isHeard, isAdded }) => isHeard && !isAdded),
    columns: { "Device ID": ({ id }) => id, Manufacturer: () => "IBM" },
  }),

  rmstorsys: action({
    summary: "Remove the z/OS connection to a storage system. Its other connection stays.",
    needs: "administer",
    asks: true,
    flags: { conntype: CONNECTION_TYPE, dev: DEVICE },
    async run({ api, flags: { dev: id }, confirm }) {
      await confirm(`Remove the z/OS connection to ${id}?`);
      return api.hosts.storage.remove.mutate({ id });
    },
  }),
};
