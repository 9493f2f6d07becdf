/** The SSH transport: a kept connection, with one exec channel for each command. */
import ssh2, { type AnyAuthMethod, type AuthHandlerMiddleware } from "ssh2";
import { driverMessages } from "@/server/domain/messages/drivers";
import { addressText } from "@/server/domain/servers";
import type { Endpoint, Identity } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";
import { fingerprintOf, type Dial } from "@/server/drivers/identity";
import { WRONG_PASSWORD, type Link } from "@/server/drivers/link";
import { LineMeter, tooLong } from "@/server/drivers/reply-limits";
import type { Output } from "./replies";

const KEEP_ALIVE_MS = 30_000;

function identityOf(key: Buffer): Identity {
  const description = key.toString("latin1", 4, 4 + key.readUInt32BE(0));
  return { kind: "host key", fingerprint: fingerprintOf(key), description };
}

function keyOf({ privateKey, password }: Endpoint) {
  if (!privateKey) return undefined;
  const key = ssh2.utils.parseKey(privateKey, password || undefined);
  if (!(key instanceof Error) && key.isPrivateKey()) return key;
  const words = key instanceof Error ? key.message : "it is a public key";
  throw new ArrayError("unreachable", driverMessages.unusableKey(words));
}

/** Asks which methods there are, and then makes one attempt: each failure counts towards a lock. */
function oneAttempt(endpoint: Endpoint): AuthHandlerMiddleware {
  const { username, password } = endpoint;
  const key = keyOf(endpoint);
  function methodFrom(offered: string[]): AnyAuthMethod {
    if (key) return { type: "publickey", username, key };
    if (offered.includes("password")) return { type: "password", username, password };
    return {
      type: "keyboard-interactive",
      username,
      prompt: (_name, _instructions, _language, prompts, finish) =>
        finish(prompts.map(() => password)),
    };
  }
  let turn = 0;
  return (offered) => {
    turn++;
    if (turn === 1) return { type: "none", username };
    return turn === 2 && methodFrom(offered);
  };
}

/** A server may also hang up on a wrong password, and say so. */
const isDenial = ({ level, message }: Error & { level?: string }) =>
  level === "client-authentication" || /authentication failures|no.more.auth/i.test(message);

function linkOver(client: ssh2.Client): Link<string, Output> {
  let isOpen = true;
  let giveUp: (() => void) | undefined;
  function close() {
    isOpen = false;
    client.destroy();
    giveUp?.();
  }
  client.on("close", close).on("end", close).on("error", close);

  const ask = (line: string) =>
    new Promise<Output | null>((resolve, reject) => {
      giveUp = () => resolve(null);
      client.exec(line, (error, channel) => {
        if (error) {
          close();
          return;
        }
        const meter = new LineMeter();
        const collect = (stream: NodeJS.ReadableStream) => {
          const chunks: Buffer[] = [];
          stream.on("data", (chunk: Buffer) => {
            const passed = meter.add(chunk);
            if (!passed) return void chunks.push(chunk);
            chunks.length = 0;
            reject(tooLong(line.split(" ", 2).join(" "), passed));
            close();
          });
          return new Promise<string>((done) =>
            stream.on("end", () => done(Buffer.concat(chunks).toString())),
          );
        };
        const texts = Promise.all([collect(channel), collect(channel.stderr)]);
        channel.on("error", close).on("close", (exitCode: unknown) => {
          // Without a status, the output may have been cut short.
          if (typeof exitCode !== "number") {
            close();
            return;
          }
          void texts.then(([stdout, stderr]) => resolve({ stdout, stderr, exitCode }));
        });
      });
    }).catch((error: unknown) => (error instanceof ArrayError ? Promise.reject(error) : null));

  return {
    get isOpen() {
      return isOpen;
    },
    ask,
    close,
  };
}

export const dialSsh: Dial<string, Output> = (vet) => (endpoint, signal) =>
  new Promise((resolve, reject) => {
    const authHandler = oneAttempt(endpoint);
    const client = new ssh2.Client();
    let objection: ArrayError | null = null;
    function fail(words: string) {
      const problem = driverMessages.noConnection(addressText(endpoint), "SSH", words);
      reject(objection ?? new ArrayError("unreachable", problem));
      client.destroy();
    }
    signal.addEventListener("abort", () => fail("it gave no answer"));
    client
      .on("ready", () => resolve(linkOver(client.setNoDelay(true))))
      .on("error", (error) => {
        if (isDenial(error)) resolve(WRONG_PASSWORD);
        fail(error.message);
      })
      .on("close", () => fail("the connection was closed"))
      .connect({
        host: endpoint.host,
        port: endpoint.port,
        username: endpoint.username,
        authHandler,
        hostVerifier: (key: Buffer) => !(objection = vet(identityOf(key), endpoint)),
        // Old code has no other. The pinned key signs the offer, so nobody can force it.
        algorithms: { kex: { append: ["diffie-hellman-group14-sha1"], prepend: [], remove: [] } },
        readyTimeout: 0,
        keepaliveInterval: KEEP_ALIVE_MS,
      });
  });
