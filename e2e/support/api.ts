import { type APIRequestContext, expect } from "@playwright/test";
import { siteOf } from "@/server/domain/roles";
import { sessionType } from "@/server/domain/session-types/catalog";
import { namedCopySets } from "@/test/support/named-estate";
import { PASSWORD } from "./demo";
import { SYSTEM_AT } from "./estate";

/** Calls a procedure with the login that `request` has. Queries may be posted too. */
export const send = (request: APIRequestContext, path: string, input = {}) =>
  request.post(`/api/trpc/${path}`, { data: input });

export async function call(request: APIRequestContext, path: string, input = {}) {
  const { result, error } = await (await send(request, path, input)).json();
  if (error) throw new Error(`${path}: ${error.message}`);
  return result.data;
}

export const signInAs = (request: APIRequestContext, username: string) =>
  call(request, "auth.signIn", { username, password: PASSWORD });

/** A session of four copy sets, whose volumes are all in LSSs numbered `lss`. */
export async function createSession(
  request: APIRequestContext,
  {
    lss,
    ...session
  }: { name: string; type: string; lss: string; description?: string; options?: object },
) {
  await call(request, "sessions.create", session);
  const { roles } = sessionType(session.type);
  const selection = Object.fromEntries(
    roles.map((role) => {
      const place = roles.filter((other) => siteOf(other) === siteOf(role)).indexOf(role);
      const [first, last] = [0, 3].map((offset) => `${lss}0${(4 * place + offset).toString(16)}`);
      return [role, { system: SYSTEM_AT[siteOf(role)], ranges: `${first}-${last}` }];
    }),
  );
  const { added } = await call(request, "copySets.add", { session: session.name, selection });
  expect(added).toBe(4);
}

/** A session on SVC or XIV, of the volumes whose names start with its own. */
export async function createNamedSession(
  request: APIRequestContext,
  name: string,
  type: string,
  family: "xiv" | "svc",
) {
  await call(request, "sessions.create", { name, type });
  const copySets = namedCopySets(type, family, name);
  expect((await call(request, "copySets.add", { session: name, copySets })).added).toBe(2);
  return copySets;
}

export async function run(
  request: APIRequestContext,
  name: string,
  action: string,
  until?: string,
) {
  await call(request, "sessions.run", { name, action });
  if (!until) return;
  await expect.poll(async () => (await call(request, "sessions.get", { name })).state).toBe(until);
}
