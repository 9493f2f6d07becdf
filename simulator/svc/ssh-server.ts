import { createServer, type Server, type Socket } from "node:net";
import ssh2, { type AuthContext, type Connection, type ServerChannel } from "ssh2";
import { ConnectionLost, LoginRefused, TooManySessions } from "@/simulator/errors";
import type { ManagementSession } from "@/simulator/management";
import { isSilent, type Credentials, type Reply, type System } from "@/simulator/system";
import type { World } from "@/simulator/world";

/** A system's SSH port: a password or a key, then one exec channel for each command. */
export function sshServer(world: World, id: string, address: number): Server {
  const system = world.system(id);

  return createServer({ noDelay: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    const open = ({ username, password }: Credentials) => {
      const session = world.openSession(id, address, username, password);
      socket.once("close", () => session.close());
      return session;
    };
    if (isSilent(system, address)) {
      // Not even a greeting. The session stands for the connection, so that healing drops it.
      endWith(open({ username: "", password: "" }), socket.resume());
      return;
    }
    // A server for each connection, because the host key can change.
    const hostKeys = [system.identity?.privateKey ?? ""];
    new ssh2.Server({ hostKeys }, (client) => {
      client.on("error", () => socket.destroy());
      client.on("authentication", (attempt) => {
        const credentials = credentialsOf(attempt, system);
        if (credentials === "ask for proof") attempt.accept();
        else if (credentials) signIn(open(credentials), attempt, client, socket);
        else reject(attempt);
      });
    }).injectSocket(socket);
  });
}

const reject = (attempt: AuthContext) => attempt.reject(["publickey", "password"]);

function endWith(session: ManagementSession, socket: Socket) {
  void session.closed.then(() => socket.destroy());
}

function credentialsOf(attempt: AuthContext, system: System) {
  const { username } = attempt;
  if (attempt.method === "password") return { username, password: attempt.password };
  if (attempt.method !== "publickey") return undefined;
  const { key, blob, signature, hashAlgo } = attempt;
  const publicKey = key.data.toString("base64");
  // A key that is not the system's goes on to be refused, and counted, as a wrong password does.
  if (publicKey !== system.publicKey) return { username, password: { publicKey } };
  if (!blob || !signature) return "ask for proof";
  const parsed = ssh2.utils.parseKey(key.data);
  // In spite of its type, verify gives an Error for a signature that it cannot read.
  const verdict: unknown = !(parsed instanceof Error) && parsed.verify(blob, signature, hashAlgo);
  return verdict === true ? { username, password: { publicKey } } : undefined;
}

function signIn(
  session: ManagementSession,
  attempt: AuthContext,
  client: Connection,
  socket: Socket,
) {
  session.signedIn.then(
    () => {
      endWith(session, socket);
      serve(session, client);
      attempt.accept();
    },
    (error: unknown) => {
      if (error instanceof LoginRefused) reject(attempt);
      else if (error instanceof TooManySessions) {
        attempt.accept();
        client.end();
      } else socket.destroy();
    },
  );
}

function serve(session: ManagementSession, client: Connection) {
  client.on("session", (acceptSession) => {
    acceptSession().once("exec", (acceptExec, _reject, { command }) => {
      const channel = acceptExec();
      channel.resume().on("error", () => session.close());
      session
        .send(command)
        .then((reply) => answer(channel, reply))
        .catch((error: unknown) => {
          if (!(error instanceof ConnectionLost)) console.error(error);
          session.close();
        });
    });
  });
}

function answer(channel: ServerChannel, { text, stderr, exitCode }: Reply) {
  const finish = () => {
    channel.exit(exitCode);
    channel.end();
  };
  if (stderr) channel.stderr.write(stderr, finish);
  else if (text) channel.write(text, finish);
  else finish();
}
