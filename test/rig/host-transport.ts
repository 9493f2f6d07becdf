/** The host driver's transport, in process. A request passes as `host OP NAME {its fields}`. */
import type { DialHost } from "@/server/drivers/host/wire";
import { HostSession } from "@/simulator/hosts/session";
import type { World } from "@/simulator/world";
import { LATENCY_MS, type Tap } from "./transports";

export const dialHostOver =
  (world: World, tap: Tap): DialHost =>
  async ({ host }, listener) => {
    const later = (work: () => unknown) => void setTimeout(work, LATENCY_MS);
    const session = new HostSession(world, world.hosts.named(host), (cue) =>
      later(() => listener.onLine(cue)),
    );
    void session.closed.then(() => listener.onEnd());

    async function carry(request: string) {
      const { id, op, ...fields } = JSON.parse(request);
      const answer = await tap(`host ${op} ${host} ${JSON.stringify(fields)}`, (line) => {
        const [, tappedOp, tappedFields] = /^host (\w+) \S+ (.*)$/.exec(line);
        return session.send(JSON.stringify({ id, op: tappedOp, ...JSON.parse(tappedFields) }));
      }).catch(() => null);
      if (answer === null) session.close();
      else listener.onLine(answer);
    }

    return { send: (request) => later(() => carry(request)), close: () => session.close() };
  };
