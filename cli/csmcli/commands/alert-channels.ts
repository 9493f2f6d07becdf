import { action, listing, type Call } from "@/cli/csmcli/command";
import { choice, commaList, parsed, PORT, required } from "@/cli/csmcli/flags";
import { text, toggle, wholeNumber, type FlagValues } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import * as channels from "@/server/domain/alerts/channels";
import { notFound, requireChange, timeText } from "./common";
import { askSecret } from "./prompts";

const { CHANNEL_KINDS, DEFAULT_QUIET_SECONDS, MAX_QUIET_SECONDS, TRAP_PORT, isSnmp } = channels;

const CHANNEL: Operand = { name: "channel_name", help: "The channel's name." };
const PROMPTS = "Without a terminal, what it prompts for is read from standard input, a line each.";

/** Every setting that is not secret. Each mk command takes those of its kind. */
const FLAGS = {
  server: text("address", "The receiver's name or IP address."),
  port: parsed("port", "Its port, if that is not the protocol's usual one.", PORT),
  username: text("name", "The SNMP v3 or mail user, whose passwords are then prompted for."),
  authproto: choice(channels.AUTH_PROTOCOLS, "SNMP v3 authentication; at first sha256."),
  privproto: choice(channels.PRIVACY_PROTOCOLS, "SNMP v3 privacy; at first aes."),
  engineid: text("hex", "The SNMP v3 engine ID that traps bear; at first a random one."),
  security: choice(channels.MAIL_SECURITIES, "How mail is protected; at first starttls."),
  from: text("address", "The sender of the mail."),
  to: commaList("address", "Its recipients."),
  transport: choice(channels.SYSLOG_TRANSPORTS, "How syslog is carried; at first udp."),
  facility: choice(channels.FACILITY_NAMES, "The syslog facility; at first daemon."),
  quiettime: parsed(
    "seconds",
    `The least time between two messages; at first ${DEFAULT_QUIET_SECONDS}.`,
    wholeNumber(0, MAX_QUIET_SECONDS),
  ),
};

const ADDRESS = { server: required(FLAGS.server), port: FLAGS.port, quiettime: FLAGS.quiettime };

const settingsIn = (flags: Partial<FlagValues<typeof FLAGS>>) => ({
  host: flags.server,
  port: flags.port,
  username: flags.username,
  authProtocol: flags.authproto,
  privProtocol: flags.privproto,
  engineId: flags.engineid,
  security: flags.security,
  from: flags.from,
  to: flags.to,
  transport: flags.transport,
  facility: flags.facility,
  quietSeconds: flags.quiettime,
});

const SECRET_WORDS = {
  community: "the community",
  authPassword: "the authentication password",
  privPassword: "the privacy password",
  password: "the mail password",
  url: "the URL",
  secret: "the signing secret",
};
type Secret = keyof typeof SECRET_WORDS;

interface Protection {
  username?: string;
  privProtocol?: string;
}

function secretsOf(kind: channels.ChannelKind, { username, privProtocol }: Protection): Secret[] {
  const secrets: Record<channels.ChannelKind, Secret[]> = {
    snmpv2c: ["community"],
    snmpv3: privProtocol === "none" ? ["authPassword"] : ["authPassword", "privPassword"],
    email: username ? ["password"] : [],
    syslog: [],
    webhook: ["url", "secret"],
  };
  return secrets[kind];
}

async function ask(call: Pick<Call, "shell">, secrets: Secret[]) {
  const answers: Partial<Record<Secret, string>> = {};
  for (const secret of secrets) answers[secret] = await askSecret(call, SECRET_WORDS[secret]);
  return answers;
}

async function add(call: Call<Partial<typeof FLAGS>>, kind: channels.ChannelKind) {
  const settings = settingsIn(call.flags);
  const secrets = await ask(call, secretsOf(kind, settings));
  return call.api.alerts.channels.add.mutate({ name: call.arg, kind, ...settings, ...secrets });
}

const allChannels = ({ api }: Pick<Call, "api">) => api.alerts.channels.list.query();

const managers = async (call: Pick<Call, "api">) =>
  (await allChannels(call)).filter(({ kind }) => isSnmp(kind));

export const alertChannelCommands = {
  mksnmp: action({
    summary: "Add an SNMP manager, as an alert channel that gets every alert.",
    notes: `It sends v2c traps to port ${TRAP_PORT} with the community public, or v3 traps with -username. ${PROMPTS}`,
    needs: "administer",
    flags: {
      ...ADDRESS,
      name: text("name", "The channel's name. The default is server:port."),
      community: toggle("Prompt for the community."),
      username: FLAGS.username,
      authproto: FLAGS.authproto,
      privproto: FLAGS.privproto,
      engineid: FLAGS.engineid,
    },
    exclusive: [["community", "username"]],
    async run(call) {
      const { server, port = TRAP_PORT, name = `${server}:${port}`, username } = call.flags;
      const [kind, settings] = [username ? "snmpv3" : "snmpv2c", settingsIn(call.flags)] as const;
      const asks = kind === "snmpv3" || call.flags.community;
      const secrets = asks ? await ask(call, secretsOf(kind, settings)) : { community: "public" };
      return call.api.alerts.channels.add.mutate({ name, kind, ...settings, ...secrets });
    },
  }),

  lssnmp: listing({
    summary: "List SNMP managers.",
    rows: managers,
    columns: {
      "SNMP Manager": ({ settings }) => settings.host ?? null,
      Port: ({ settings }) => settings.port ?? TRAP_PORT,
      Channel: ({ name }) => name,
      Version: ({ kind }) => (kind === "snmpv3" ? "3" : "2c"),
      User: ({ settings }) => settings.username ?? null,
      "Engine ID": ({ settings }) => settings.engineId ?? null,
    },
    short: ["SNMP Manager", "Port"],
  }),

  rmsnmp: action({
    summary: "Remove every SNMP manager at an address.",
    needs: "administer",
    flags: { server: ADDRESS.server, port: parsed("port", "Only the one on this port.", PORT) },
    async run(call) {
      const { server, port } = call.flags;
      const found = (await managers(call)).filter(
        ({ settings }) =>
          settings.host?.toLowerCase() === server.toLowerCase() &&
          (port === undefined || port === (settings.port ?? TRAP_PORT)),
      );
      if (found.length === 0) {
        throw notFound("SNMP manager at", port ? `${server} on port ${port}` : server);
      }
      const messages = [];
      for (const { name } of found) {
        messages.push(...(await call.api.alerts.channels.remove.mutate({ name })).messages);
      }
      return { messages };
    },
  }),

  mkemail: action({
    summary: "Add an alert channel that sends email.",
    notes: PROMPTS,
    needs: "administer",
    flags: {
      ...ADDRESS,
      security: FLAGS.security,
      username: FLAGS.username,
      from: required(FLAGS.from),
      to: required(FLAGS.to),
    },
    operand: CHANNEL,
    run: (call) => add(call, "email"),
  }),

  mksyslog: action({
    summary: "Add an alert channel that sends syslog records.",
    needs: "administer",
    flags: { ...ADDRESS, transport: FLAGS.transport, facility: FLAGS.facility },
    operand: CHANNEL,
    run: (call) => add(call, "syslog"),
  }),

  mkwebhook: action({
    summary: "Add an alert channel that posts signed JSON.",
    notes: `It prompts for the URL, which may hold a token, and then for the signing secret. ${PROMPTS}`,
    needs: "administer",
    flags: { quiettime: FLAGS.quiettime },
    operand: CHANNEL,
    run: (call) => add(call, "webhook"),
  }),

  chalertchannel: action({
    summary: "Change an alert channel.",
    notes: `A saved community or password is not sent to a new address, so -server and -port then need -secrets. -username "" ends signing in to a mail server. ${PROMPTS}`,
    needs: "administer",
    flags: { ...FLAGS, secrets: toggle("Prompt for its secrets, as when it was made.") },
    operand: CHANNEL,
    async run(call) {
      const { arg: name, api, flags } = call;
      requireChange(call);
      const found = (await allChannels(call)).find(
        (channel) => channel.name.toLowerCase() === name.toLowerCase(),
      );
      if (!found) throw notFound("alert channel", name);
      const { username = found.settings.username } = flags;
      const privProtocol = flags.privproto ?? found.settings.privProtocol;
      const asked = flags.secrets ?? flags.username;
      const secrets = await ask(
        call,
        asked ? secretsOf(found.kind, { username, privProtocol }) : [],
      );
      return api.alerts.channels.update.mutate({ name, ...settingsIn(flags), ...secrets });
    },
  }),

  lsalertchannel: listing({
    summary: "List alert channels, with their last results and backlogs.",
    notes: "A channel with no rules gets every alert.",
    rows: allChannels,
    columns: {
      Name: ({ name }) => name,
      Type: ({ kind }) => CHANNEL_KINDS[kind].label,
      Destination: ({ destination }) => destination,
      "Last Result": ({ lastTriedAt, lastProblem }) =>
        lastTriedAt === null ? null : lastProblem ? "Failed" : "Sent",
      Backlog: ({ backlog }) => backlog,
      Dropped: ({ dropped }) => dropped,
      "Last Tried": ({ lastTriedAt }) => timeText(lastTriedAt),
      "Quiet Time": ({ quietSeconds }) => quietSeconds,
      Rules: ({ rules }) => rules.join(";") || null,
      Problem: ({ lastProblem }) => lastProblem,
    },
    short: ["Name", "Type", "Destination", "Last Result", "Backlog"],
  }),

  rmalertchannel: action({
    summary: "Remove an alert channel, with its rules and its backlog.",
    needs: "administer",
    asks: true,
    operand: CHANNEL,
    async run({ api, arg: name, confirm }) {
      await confirm(`Remove the alert channel ${name}, with its rules and its backlog?`);
      return api.alerts.channels.remove.mutate({ name });
    },
  }),

  testalert: action({
    summary: "Send a test by an alert channel, at once and whatever its rules.",
    needs: "administer",
    operand: CHANNEL,
    run: ({ api, arg: name }) => api.alerts.channels.test.mutate({ name }),
  }),
};
