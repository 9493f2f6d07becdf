import { action, allRows, listing } from "@/cli/csmcli/command";
import { choice, required, text } from "@/cli/csmcli/flags";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { SESSIONS } from "./common";

export const AUTH_LEVEL = choice(["admin", "operator", "monitor"], "The role.");

const PRINCIPAL = {
  name: required(text("name", "The user or group. Put ldap: before one of the directory's.")),
  type: required(choice(["user", "group"], "Which of the two it is.")),
};
const GRANT = {
  ...PRINCIPAL,
  authlevel: required(AUTH_LEVEL),
};

export const accessCommands = {
  chauth: action({
    summary: "Change the role of a user or group.",
    needs: "administer",
    asks: true,
    flags: GRANT,
    operand: {
      ...SESSIONS,
      optional: true,
      help: "The sessions that an operator may operate from now on. With none, they stay as they are.",
    },
    async run({ api, flags: { name, type, authlevel: role }, args, confirm }) {
      await confirm(`Give the ${type} ${name} the ${ROLE_NAMES[role]} role?`);
      const sessions = args.length > 0 ? args : undefined;
      return api.access.authorizations.update.mutate({ name, type, role, sessions });
    },
  }),

  lsauth: listing({
    summary: "List the users and groups that have a role.",
    notes: "With -l, an operator has a row for each session.",
    async rows({ api, flags }) {
      const all = await allRows((paging) => api.access.authorizations.list.query(paging));
      return all.flatMap(({ sessions, ...holder }) =>
        (flags.l && sessions.length > 0 ? sessions : [""]).map((session) => ({
          ...holder,
          session,
        })),
      );
    },
    columns: {
      Name: (row) => row.name,
      Classification: (row) => (row.type === "user" ? "User" : "Group"),
      Role: (row) => ROLE_NAMES[row.role],
      Session: (row) => row.session,
    },
    short: ["Name", "Classification", "Role"],
  }),

  mkauth: action({
    summary: "Give a user or group a role.",
    notes: "It makes no account: mkuser does.",
    needs: "administer",
    flags: GRANT,
    operand: {
      ...SESSIONS,
      optional: true,
      help: "The sessions that an operator may operate, besides those that they create.",
    },
    run: ({ api, flags: { name, type, authlevel: role }, args: sessions }) =>
      api.access.authorizations.create.mutate({ name, type, role, sessions }),
  }),

  rmauth: action({
    summary: "Revoke the role of a user or group.",
    needs: "administer",
    asks: true,
    flags: PRINCIPAL,
    async run({ api, flags: { name, type }, confirm }) {
      await confirm(`Revoke the role of the ${type} ${name}?`);
      return api.access.authorizations.remove.mutate({ name, type });
    },
  }),

  whoami: action({
    summary: "Show who is signed in, and to which server.",
    needs: "view",
    async run({ api, shell: { connection, terminal } }) {
      const { server, port, authFile, isFromAuthFile } = connection.settings;
      const { name } = await api.auth.touch.mutate();
      await terminal.print([
        `Currently logged in as ${name}`,
        `Server: ${server}`,
        `Port: ${port}`,
        `Authentication file: ${isFromAuthFile ? authFile : "null"}`,
      ]);
    },
  }),
};
