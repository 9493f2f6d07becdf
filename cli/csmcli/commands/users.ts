import { action, listing, pages, type Call } from "@/cli/csmcli/command";
import { Failure } from "@/cli/csmcli/failure";
import { commaList, toggle } from "@/cli/csmcli/flags";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { AUTH_LEVEL } from "./access";
import { timeText } from "./common";
import { askSecret } from "./prompts";

const USER = { name: "user_name", help: "The local user." };
const GROUP = { name: "group_name", help: "The local group." };

const GROUPS = commaList("group", 'All the groups that the user is in. "" is none.');
const MEMBERS = commaList("user", 'All its members. "" is none.');

const ROLES_NOTE = "mkauth, chauth and rmauth set the role later, and an operator's sessions.";
const PASSWORD_NOTE = "Without a terminal, each password is a line of standard input.";

/** A person types it twice, since they cannot see it. */
async function askNewPassword(call: Pick<Call, "shell">) {
  const password = await askSecret(call, "the new password");
  if (call.shell.terminal.isAttended && (await askSecret(call, "it again")) !== password) {
    throw new Failure("application", csmcliMessages.passwordsDiffer());
  }
  return password;
}

export const userCommands = {
  lsuser: listing({
    summary: "List local users.",
    notes: "Role is the highest of the user's own and their groups'.",
    needs: "administer",
    rows: ({ api }) => pages((paging) => api.access.users.list.query(paging)),
    columns: {
      Name: (user) => user.name,
      Role: ({ effectiveRole }) => effectiveRole && ROLE_NAMES[effectiveRole],
      Groups: (user) => user.groups.join(";"),
      Authenticator: (user) => user.hasAuthenticator,
      "Last Sign-in": (user) => timeText(user.lastSignInAt),
    },
    short: ["Name", "Role", "Groups"],
  }),

  mkuser: action({
    summary: "Create a local user.",
    notes: `It prompts for the password. ${PASSWORD_NOTE} ${ROLES_NOTE}`,
    needs: "administer",
    flags: { authlevel: AUTH_LEVEL, groups: GROUPS },
    operand: USER,
    async run(call) {
      const { authlevel: role, groups } = call.flags;
      const password = await askNewPassword(call);
      return call.api.access.users.create.mutate({ name: call.arg, password, role, groups });
    },
  }),

  chuser: action({
    summary: "Reset a local user's password, or set their groups.",
    notes: `A reset ends their sign-ins and revokes their API tokens. ${PASSWORD_NOTE}`,
    needs: "administer",
    flags: { password: toggle("Prompt for a new password."), groups: GROUPS },
    operand: USER,
    async run(call) {
      const { groups } = call.flags;
      const password = call.flags.password && (await askNewPassword(call));
      return call.api.access.users.update.mutate({ name: call.arg, password, groups });
    },
  }),

  rmuser: action({
    summary: "Delete local users, with their roles and API tokens.",
    needs: "administer",
    asks: true,
    operand: { ...USER, many: true },
    async run({ api, confirm, each, shell }) {
      await each(async (name) => {
        await confirm(`Delete the user ${name}?`);
        await shell.say((await api.access.users.remove.mutate({ name })).messages);
      });
    },
  }),

  chpassword: action({
    summary: "Change your own password.",
    notes: `It prompts for the present one, and then the new one. ${PASSWORD_NOTE}`,
    needs: "view",
    async run(call) {
      const currentPassword = await askSecret(call, "your password");
      const newPassword = await askNewPassword(call);
      return call.api.auth.changePassword.mutate({ currentPassword, newPassword });
    },
  }),

  lsusergrp: listing({
    summary: "List local groups.",
    needs: "administer",
    rows: ({ api }) => pages((paging) => api.access.groups.list.query(paging)),
    columns: {
      Name: (group) => group.name,
      Role: ({ role }) => role && ROLE_NAMES[role],
      Members: (group) => group.members.join(";"),
    },
  }),

  mkusergrp: action({
    summary: "Create a local group.",
    notes: ROLES_NOTE,
    needs: "administer",
    flags: { authlevel: AUTH_LEVEL, members: MEMBERS },
    operand: GROUP,
    run: ({ api, flags: { authlevel: role, members }, arg: name }) =>
      api.access.groups.create.mutate({ name, role, members }),
  }),

  chusergrp: action({
    summary: "Set the members of a local group.",
    needs: "administer",
    flags: { members: MEMBERS },
    operand: GROUP,
    run: ({ api, flags: { members }, arg: name }) =>
      api.access.groups.update.mutate({ name, members }),
  }),

  rmusergrp: action({
    summary: "Delete a local group, with its role. Its members stay.",
    needs: "administer",
    asks: true,
    operand: GROUP,
    async run({ api, arg: name, confirm }) {
      await confirm(`Delete the group ${name}?`);
      return api.access.groups.remove.mutate({ name });
    },
  }),
};
