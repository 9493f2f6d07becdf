import { createServer, type Server, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { z } from "zod";
import { EXIT } from "./dscli/exit";
import { Refusal } from "./refusal";
import { ConnectionLost, LoginRefused } from "@/simulator/errors";
import type { ManagementSession } from "@/simulator/management";
import type { Reply } from "@/simulator/system";
import type { World } from "@/simulator/world";

const loginSchema = z.object({
  username: z.string(),
  password: z.string(),
  profile: z.record(z.string(), z.string()),
});

/** What the stand-in dscli connects to: one of a system's two management consoles. */
export function managementPort(world: World, system: string, hmc: number): Server {
  return createServer({ noDelay: true }, (socket) => {
    let session: ManagementSession | undefined;

    async function answer(line: string): Promise<Reply> {
      const message: unknown = JSON.parse(line);
      if (session) return session.send(z.string().parse(message));
      const { username, password, profile } = loginSchema.parse(message);
      session = world.openSession(system, hmc, username, password, profile);
      await session.signedIn;
      void session.closed.then(() => socket.destroy());
      return { text: "", exitCode: 0 };
    }

    socket.on("close", () => session?.close());
    createInterface({ input: socket })
      .on("error", () => socket.destroy())
      .on("line", (line) => {
        answer(line).then(
          (reply) => socket.write(frame(reply)),
          (error: unknown) => hangUp(socket, error),
        );
      });
  });
}

const frame = (reply: Reply) => `${JSON.stringify(reply)}\n`;

function hangUp(socket: Socket, error: unknown) {
  if (error instanceof LoginRefused) {
    socket.end(frame({ text: error.message, exitCode: EXIT.authentication }));
  } else if (error instanceof Refusal) {
    socket.end(frame({ text: `${error.id} ${error.message}`, exitCode: error.exitCode }));
  } else {
    const isExpected = [ConnectionLost, SyntaxError, z.ZodError].some((k) => error instanceof k);
    if (!isExpected) console.error(error);
    socket.destroy();
  }
}
