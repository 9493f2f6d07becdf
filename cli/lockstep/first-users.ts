import { MIN_PASSWORD_LENGTH, newPassword, type AccessRole } from "@/server/domain/access";
import { listed } from "@/server/domain/words";
import { generatePassword } from "@/server/services/access/passwords";
import { createUser } from "@/server/services/access/users";
import type { ServiceContext } from "@/server/services/context";

export interface FirstUser {
  name: string;
  role: AccessRole;
}

/** The password that was `given` or, failing that, a new one. `shown` is how to tell the user. */
export function choosePassword(given = process.env.LOCKSTEP_INITIAL_PASSWORD) {
  if (!given) {
    const password = generatePassword();
    return { password, shown: password };
  }
  if (!newPassword.safeParse(given).success) {
    throw new Error(
      `LOCKSTEP_INITIAL_PASSWORD must have ${MIN_PASSWORD_LENGTH} to 1,024 characters.`,
    );
  }
  return { password: given, shown: "in LOCKSTEP_INITIAL_PASSWORD" };
}

/** Does nothing once the server has a user. */
export async function createFirstUsers(
  context: ServiceContext,
  users: FirstUser[],
  given: string | undefined,
  print: (line: string) => void,
): Promise<void> {
  if ((await context.db.user.count()) > 0) return;
  const { password, shown } = choosePassword(given);
  // Printed first, so that no failure can leave a user whose password was never shown.
  print(`First sign-in: ${listed(users.map(({ name }) => name))}, with the password ${shown}`);
  for (const user of users) await createUser(context, { ...user, password });
}
