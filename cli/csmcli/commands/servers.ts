import { action, listing, properties, type Call } from "@/cli/csmcli/command";
import { parsed, PORT, required, text, toggle } from "@/cli/csmcli/flags";
import { standbyMessages } from "@/server/domain/messages/standby";
import { DEFAULT_SERVER_PORT } from "@/server/domain/servers";
import { askSecret } from "./prompts";

const portFlag = parsed("port", `Its HTTPS port, if that is not ${DEFAULT_SERVER_PORT}.`, PORT);

interface Standby {
  server: string;
  port: number | undefined;
  username: string | undefined;
  password: true | undefined;
}

/** The fingerprint as the standby itself gives it, over checked TLS, to someone signed in there. */
async function vouchedFor(call: Pick<Call, "api" | "shell">, standby: Standby) {
  const { server, port = DEFAULT_SERVER_PORT } = standby;
  const { name } = await call.api.auth.touch.mutate();
  const { username = name } = standby;
  const isAnother = standby.password ?? username.toLowerCase() !== name.toLowerCase();
  const password = isAnother && (await askSecret(call, `the password of ${username} at ${server}`));
  const credentials = password ? { username, password } : undefined;
  const there = call.shell.connection.alsoTo({ server, port }, credentials);
  try {
    const { servers } = await there.api.servers.status.query();
    return servers.find(({ isThis }) => isThis)?.fingerprint ?? "";
  } finally {
    await there.close();
  }
}

export const serverCommands = {
  lshaservers: listing({
    summary: "List the active and standby management servers.",
    async rows({ api }) {
      const { servers, status } = await api.servers.status.query();
      return servers.map((server) => ({ ...server, status }));
    },
    columns: {
      Server: (server) => server.host,
      Role: (server) => server.role.toUpperCase(),
      Status: (server) => server.status,
      Port: (server) => server.port,
    },
  }),

  showha: properties({
    summary: "Show whether the standby server is ready to take over.",
    find: ({ api }) => api.servers.status.query(),
    columns: { Status: (pair) => pair.status, Error: (pair) => pair.problem ?? "None" },
    shown: () => standbyMessages.shown(),
  }),

  setstdby: action({
    summary: "On the active server: pair with a standby, in place of any other.",
    notes:
      "With -username or -password, csmcli signs in to the standby for its fingerprint, so LOCKSTEP_CA_FILE must hold both servers' authorities.",
    needs: "administer",
    asks: true,
    flags: {
      server: required(text("address", "The standby.")),
      port: portFlag,
      fingerprint: text(
        "fingerprint",
        "The one that the standby printed when it started. Any other is refused.",
      ),
      username: text("name", "Who signs in to the standby. Another's password is prompted for."),
      password: toggle("Prompt for that password."),
    },
    async run(call) {
      const { api, flags, confirm } = call;
      const { server: host, port } = flags;
      const { fingerprint } = await api.servers.identify.mutate({ host, port });
      const vouched = (flags.username ?? flags.password) && (await vouchedFor(call, flags));
      const expected = flags.fingerprint ?? vouched;
      await confirm(
        `${host} has the fingerprint ${fingerprint}. Give it the key to the stored credentials?`,
      );
      return api.servers.setStandby.mutate({ host, port, fingerprint: expected ?? fingerprint });
    },
  }),

  setasstdby: action({
    summary: "On a new standby: pair with the active server.",
    notes:
      "csmcli signs in to the active server too, so LOCKSTEP_CA_FILE must hold both servers' authorities.",
    needs: "administer",
    asks: true,
    flags: { server: required(text("address", "The active server.")), port: portFlag },
    async run({ api, flags: { server, port = DEFAULT_SERVER_PORT }, confirm, shell }) {
      const { servers } = await api.servers.status.query();
      const own = servers.find(({ isThis }) => isThis);
      await confirm(`Make this server the standby of ${server}, in place of any other?`);
      // With no fingerprint the store is SQLite, and this server says what to do about that.
      const active = own?.fingerprint ? shell.connection.alsoTo({ server, port }) : undefined;
      try {
        const { host = server, port, fingerprint } = own ?? {};
        return await (active?.api ?? api).servers.setStandby.mutate({
          host,
          port,
          fingerprint: fingerprint ?? "",
        });
      } finally {
        await active?.close();
      }
    },
  }),

  rmstdby: action({
    summary: "On the active server: remove the standby, which can then no longer take over.",
    needs: "administer",
    asks: true,
    flags: { server: required(text("address", "The standby.")) },
    async run({ api, flags: { server: host }, confirm }) {
      await confirm(`Remove the standby server ${host}?`);
      return api.servers.removeStandby.mutate({ host });
    },
  }),

  rmactive: action({
    summary: "On the standby: remove an active server that is gone for good, and carry on alone.",
    needs: "administer",
    asks: true,
    flags: { server: text("address", "The active server, as a check.") },
    async run({ api, flags: { server: host }, confirm }) {
      await confirm(
        "The active server must never run again as it is. Remove it, and make this server the active one?",
      );
      return api.servers.removeActive.mutate({ host });
    },
  }),

  hareconnect: action({
    summary: "Try the other management server now, and say what is in the way.",
    needs: "administer",
    run: ({ api }) => api.servers.reconnect.mutate(),
  }),

  hatakeover: action({
    summary: "On the standby: become the active server, promoting the database if it is a replica.",
    needs: "administer",
    asks: true,
    async run({ api, confirm }) {
      const { lease } = await api.servers.status.query();
      await confirm(
        lease?.isReplica
          ? "This promotes the replica, which cannot be undone. If the active server runs and cannot be reached, stop it first. Take over?"
          : "Make this server the active one?",
      );
      return api.servers.takeOver.mutate();
    },
  }),
};
