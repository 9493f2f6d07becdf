import { timingSafeEqual } from "node:crypto";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { json } from "node:stream/consumers";
import { BadInput, messageOf } from "@/simulator/errors";

type Handlers = Record<string, (input: never) => unknown>;

/** POST /VERB with a JSON body and the bearer token. Answers `{result}` or `{error}`. */
export function controlServer(verbs: Handlers, token: string): Server {
  const expected = Buffer.from(`Bearer ${token}`);

  async function answer(request: IncomingMessage): Promise<[status: number, body: object]> {
    const given = Buffer.from(request.headers.authorization ?? "");
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
      return [401, { error: "The control token is wrong." }];
    }
    const name = request.url?.slice(1) ?? "";
    const verb = Object.hasOwn(verbs, name) ? verbs[name] : undefined;
    if (!verb) return [404, { error: `There is no verb ${name}.` }];
    try {
      return [200, { result: verb((await json(request)) as never) }];
    } catch (error) {
      const isCallers = error instanceof BadInput || error instanceof SyntaxError;
      return [isCallers ? 400 : 500, { error: messageOf(error) }];
    }
  }

  return createServer((request, response) => {
    void answer(request).then(([status, body]) => {
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    });
  });
}
