import { keyOf, withoutDirectory } from "@/server/domain/access";
import { isApiToken } from "@/server/services/access/api-tokens";
import { findActor } from "@/server/services/access/logins";
import { signIn, signInInput } from "@/server/services/access/sign-in";
import type { Services } from "@/server/services/context";
import { onlyFields, type Described } from "./route";

const fields = onlyFields(signInInput.shape);

export const SIGN_IN: Described = {
  method: "POST",
  path: "/system/v1/tokens",
  summary: "Sign in, and get the `token` to send as X-Auth-Token.",
  needs: "public",
  fields,
  reply: "object",
};

const personOf = (name: string) => withoutDirectory(keyOf(name));

/** CSM's clients can send only a name and a password, so an API token may stand in for that. */
export async function issueToken(services: Services, given: unknown, address: string) {
  const input = fields.parse(given);
  const { username, password } = input;
  const owner = isApiToken(password) && (await findActor(services, { token: password, address }));
  if (owner && personOf(owner.name) === personOf(username)) return { token: password };
  return { token: (await signIn(services, input, address)).token };
}
