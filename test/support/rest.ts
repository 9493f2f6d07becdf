import { PASSWORD, type TestServer } from "./server";

/** Sends what pyCSM does: a form's content type on every call, and the token in its own header. */
export function restSender({ httpUrl }: TestServer, token?: string) {
  return (address: string, body?: string | FormData, headers: Record<string, string> = {}) => {
    const [method, path] = address.split(" ");
    return fetch(`${httpUrl}/CSM/web${path}`, {
      method,
      body,
      headers: {
        "accept-language": "en-US",
        ...(!(body instanceof FormData) && { "content-type": "application/x-www-form-urlencoded" }),
        ...(token && { "x-auth-token": token }),
        ...headers,
      },
    });
  };
}

export const form = (fields: Record<string, unknown>) =>
  new URLSearchParams(fields as Record<string, string>).toString();

export const statusAndId = async (reply) => [
  (await reply).status,
  (await (await reply).json()).msg,
];

export async function restClient(server: TestServer, username = "admin", password = PASSWORD) {
  const signIn = await restSender(server)("POST /system/v1/tokens", form({ username, password }));
  const { token } = await signIn.json();
  const send = restSender(server, token);
  const call = async (...request: Parameters<typeof send>) => (await send(...request)).json();
  return {
    token,
    send,
    call,
    get: (path: string) => call(`GET ${path}`),
    msg: async (...request: Parameters<typeof send>) => (await call(...request)).msg,
  };
}
