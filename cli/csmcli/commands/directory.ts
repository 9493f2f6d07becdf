import { action, properties } from "@/cli/csmcli/command";
import { refused } from "@/cli/csmcli/failure";
import { choice, required, text } from "@/cli/csmcli/flags";
import { DIRECTORY_PRESETS } from "@/server/domain/directory";
import { directoryMessages } from "@/server/domain/messages/directory";
import { askSecret } from "./prompts";

export const directoryCommands = {
  rmldap: action({
    summary: "Turn directory sign-in off.",
    needs: "administer",
    asks: true,
    async run({ api, confirm }) {
      await confirm("Sign every directory user out, and revoke their API tokens?");
      return api.access.directory.remove.mutate();
    },
  }),

  setldap: action({
    summary: "Set up sign-in through LDAP or Active Directory, in place of any earlier settings.",
    notes: "It asks for the search account's password, or reads it from standard input.",
    needs: "administer",
    flags: {
      url: required(
        text("url[,url]", "Up to three servers: ldaps://HOST, or ldap://HOST for StartTLS."),
      ),
      type: choice(["ldap", "ad"], "Sets the attribute and both filters. The default is ldap."),
      binddn: required(text("dn", "The account that searches the directory.")),
      userbase: required(text("dn", "Where users are.")),
      groupbase: required(text("dn", "Where the groups that get roles are.")),
      userattr: text("attribute", "What holds a user's name."),
      userfilter: text("filter", "Which entries may sign in."),
      groupfilter: text("filter", "Finds a user's groups, by {dn} or {name}."),
    },
    async run(call) {
      const { api, flags } = call;
      const preset = DIRECTORY_PRESETS[flags.type ?? "ldap"];
      return api.access.directory.set.mutate({
        urls: flags.url.split(","),
        bindDn: flags.binddn,
        bindPassword: await askSecret(call, "the search account's password"),
        userBase: flags.userbase,
        groupBase: flags.groupbase,
        userAttribute: flags.userattr ?? preset.userAttribute,
        userFilter: flags.userfilter ?? preset.userFilter,
        groupFilter: flags.groupfilter ?? preset.groupFilter,
      });
    },
  }),

  showldap: properties({
    summary: "Show the directory's settings.",
    needs: "administer",
    async find({ api }) {
      const { settings } = await api.access.directory.get.query();
      if (settings) return settings;
      throw refused(directoryMessages.notSet());
    },
    columns: {
      Servers: ({ urls }) => urls.join(),
      "Search Account": ({ bindDn }) => bindDn,
      "User Base": ({ userBase }) => userBase,
      "User Attribute": ({ userAttribute }) => userAttribute,
      "User Filter": ({ userFilter }) => userFilter,
      "Group Base": ({ groupBase }) => groupBase,
      "Group Filter": ({ groupFilter }) => groupFilter,
    },
  }),

  testldap: action({
    summary: "Try each of the directory's servers.",
    needs: "administer",
    flags: { user: text("name", "Also show this user's groups and role.") },
    run: ({ api, flags }) => api.access.directory.test.mutate({ username: flags.user }),
  }),
};
