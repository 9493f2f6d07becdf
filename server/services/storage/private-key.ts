/** Reads an SSH private key as people save it, into a form that needs no passphrase. */
import { createPrivateKey, type KeyObject } from "node:crypto";
import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { isEncryptedKey, MAX_KEY_FILE_BYTES } from "@/server/domain/connections";
import { decodeText } from "@/server/domain/csv/decode";
import { keyMessages } from "@/server/domain/messages/keys";
import { Refusal } from "@/server/domain/messages/message";
import { finish } from "@/server/domain/work";

const PEM = /-----BEGIN ((?:[A-Z]+ )?PRIVATE KEY)-----([^]*?)(-----END \1-----|$)/;
const PEM_HEADER = /(?:Proc-Type|DEK-Info): *\S+/g;
const PUTTY = /PuTTY-User-Key-File-(\d+):[^]*/;
const PUBLIC = /PUBLIC KEY|BEGIN CERTIFICATE|(?:^|\s)(?:ssh-|ecdsa-|sk-)\S+\s+AAAA/;
const UNLOCK_MS = 30_000;

/** The result is sealed like a password. A passphrase is slow by design, so it is used just once. */
export async function readPrivateKey(file: Buffer, passphrase = ""): Promise<string> {
  const text = keyIn(textOf(file));
  const isEncrypted = isEncryptedKey(text);
  if (isEncrypted && !passphrase) throw keyMessages.passphraseNeeded();
  const pem = /^(PuTTY|-+BEGIN OPENSSH)/.test(text) ? await toPem(text, passphrase) : text;
  let key: KeyObject;
  try {
    key = createPrivateKey({ key: pem, passphrase });
  } catch {
    throw isEncrypted ? keyMessages.wrongPassphrase() : keyMessages.damaged();
  }
  const write = WRITERS[key.asymmetricKeyType ?? ""];
  if (!write) throw keyMessages.unusableType(key.asymmetricKeyType ?? "unknown");
  return write(key);
}

function textOf(file: Buffer) {
  if (file.length > MAX_KEY_FILE_BYTES) throw keyMessages.tooLarge(MAX_KEY_FILE_BYTES / 1024);
  try {
    return finish(decodeText(file));
  } catch (error) {
    throw error instanceof Refusal ? keyMessages.notAKey() : error;
  }
}

/** The key alone, whatever mail or an editor has done to its blanks and line ends. */
function keyIn(text: string): string {
  const [putty, version] = PUTTY.exec(text) ?? [];
  if (putty && version !== "2") throw keyMessages.newPutty();
  if (putty)
    return putty.replace(/\s+/g, (blanks) => (blanks.includes("\n") ? "\n" : blanks)).trim();

  const [, label, body = "", end] = PEM.exec(text) ?? [];
  if (!label) throw PUBLIC.test(text) ? keyMessages.publicKey() : keyMessages.notAKey();
  if (!end) throw keyMessages.damaged();
  const headers = body.match(PEM_HEADER);
  const base64 = body.replace(PEM_HEADER, "").replace(/\s/g, "");
  return armoured(label, base64, headers ? [...headers, ""] : []);
}

const armoured = (label: string, base64: string, headers: string[] = []) =>
  [
    `-----BEGIN ${label}-----`,
    ...headers,
    ...(base64.match(/.{1,64}/g) ?? []),
    `-----END ${label}-----\n`,
  ].join("\n");

const TO_PEM = `
  const { parentPort, workerData } = require("node:worker_threads");
  const { library, text, passphrase } = workerData;
  let pem = "";
  try {
    pem = require(library).utils.parseKey(text, passphrase).getPrivatePEM() ?? "";
  } catch {}
  parentPort.postMessage(pem);`;

/** Empty if it cannot be read. In a thread, since it can take seconds, which a freeze may need. */
async function toPem(text: string, passphrase: string): Promise<string> {
  const library = createRequire(import.meta.url).resolve("ssh2");
  const workerData = { library, text, passphrase };
  const worker = new Worker(TO_PEM, { eval: true, workerData, execArgv: [] });
  const signal = AbortSignal.timeout(UNLOCK_MS);
  try {
    const [pem] = (await once(worker, "message", { signal })) as [string];
    return pem;
  } catch (error) {
    throw signal.aborted ? keyMessages.tooSlow(UNLOCK_MS / 1000) : error;
  } finally {
    await worker.terminate();
  }
}

/** The forms that the SSH client reads. */
const WRITERS: Record<string, (key: KeyObject) => string> = {
  rsa: (key) => key.export({ format: "pem", type: "pkcs1" }).toString(),
  ec: (key) => key.export({ format: "pem", type: "sec1" }).toString(),
  ed25519: inOpenSshFormat,
};

/** As OpenSSH's PROTOCOL.key lays it out, with no cipher and no comment. */
function inOpenSshFormat(key: KeyObject) {
  const { d = "", x = "" } = key.export({ format: "jwk" });
  const [seed, point] = [Buffer.from(d, "base64url"), Buffer.from(x, "base64url")];
  const publicPart = sized("ssh-ed25519", point);
  const checks = Buffer.alloc(8);
  const secret = Buffer.concat([checks, publicPart, sized(Buffer.concat([seed, point]), "")]);
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, (8 - (secret.length % 8)) % 8));
  const whole = Buffer.concat([
    Buffer.from("openssh-key-v1\0"),
    sized("none", "none", ""),
    uint32(1),
    sized(publicPart, Buffer.concat([secret, padding])),
  ]);
  return armoured("OPENSSH PRIVATE KEY", whole.toString("base64"));
}

const sized = (...parts: (string | Buffer)[]) =>
  Buffer.concat(parts.flatMap((part) => [uint32(part.length), Buffer.from(part)]));

function uint32(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
