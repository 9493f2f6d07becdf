import * as authorizations from "@/server/services/access/authorizations";
import * as groups from "@/server/services/access/groups";
import { resetTotp } from "@/server/services/access/totp";
import * as users from "@/server/services/access/users";
import * as directory from "@/server/services/directory/change";
import { directoryInput, testDirectoryInput } from "@/server/services/directory/inputs";
import { procedure, router } from "./base";

const { view, administer } = procedure;
const listInput = authorizations.listInput.prefault({});

export const accessRouter = router({
  users: {
    list: administer.input(listInput).query(({ ctx, input }) => users.listUsers(ctx, input)),
    create: administer
      .input(users.createUserInput)
      .mutation(({ ctx, input }) => users.createUser(ctx, input)),
    update: administer
      .input(users.updateUserInput)
      .mutation(({ ctx, input }) => users.updateUser(ctx, input)),
    remove: administer
      .input(users.userInput)
      .mutation(({ ctx, input }) => users.removeUser(ctx, input)),
    resetTotp: administer
      .input(users.userInput)
      .mutation(({ ctx, input }) => resetTotp(ctx, input)),
  },

  directory: {
    get: administer.query(({ ctx }) => directory.getDirectory(ctx)),
    set: administer
      .input(directoryInput)
      .mutation(({ ctx, input }) => directory.setDirectory(ctx, input)),
    remove: administer.mutation(({ ctx }) => directory.removeDirectory(ctx)),
    test: administer
      .input(testDirectoryInput)
      .mutation(({ ctx, input }) => directory.testDirectory(ctx, input)),
  },

  groups: {
    list: administer.input(listInput).query(({ ctx, input }) => groups.listGroups(ctx, input)),
    create: administer
      .input(groups.groupFormInput)
      .mutation(({ ctx, input }) => groups.createGroup(ctx, input)),
    update: administer
      .input(groups.groupFormInput)
      .mutation(({ ctx, input }) => groups.updateGroup(ctx, input)),
    remove: administer
      .input(groups.groupInput)
      .mutation(({ ctx, input }) => groups.removeGroup(ctx, input)),
  },

  /** Roles, which may also be given to names that have no local account. */
  authorizations: {
    list: view
      .input(listInput)
      .query(({ ctx, input }) => authorizations.listAuthorizations(ctx, input)),
    create: administer
      .input(authorizations.authorizationInput)
      .mutation(({ ctx, input }) => authorizations.grantRole(ctx, input)),
    update: administer
      .input(authorizations.authorizationInput)
      .mutation(({ ctx, input }) => authorizations.changeRole(ctx, input)),
    remove: administer
      .input(authorizations.principalInput)
      .mutation(({ ctx, input }) => authorizations.revokeRole(ctx, input)),
  },
});
