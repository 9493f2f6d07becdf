/** Arrays on loopback that answer everything with the same text, and may never stop. */
import { chmodSync, writeFileSync } from "node:fs";
import { createServer as createTcpServer } from "node:net";
import type { Writable } from "node:stream";
import { createServer as createTlsServer } from "node:tls";
import ssh2 from "ssh2";
import { sample } from "./certificate-files";

export interface Babble {
  opening?: string;
  /** Sent again and again, until the other end hangs up. */
  endless?: string;
}

function babble(stream: Writable, { opening = "", endless }: Babble) {
  stream.on("error", () => undefined).write(opening);
  if (!endless) return;
  const chunk = endless.repeat(Math.ceil(30_000 / endless.length));
  const more = (error?: unknown) => !error && stream.writable && stream.write(chunk, later);
  const later = (error?: unknown) => setImmediate(more, error);
  more();
}

export function brokenSvc(reply: Babble) {
  const hostKeys = [ssh2.utils.generateKeyPairSync("ecdsa", { bits: 256 }).private];
  const ssh = new ssh2.Server({ hostKeys }, (client) => {
    client.on("error", () => undefined).on("authentication", (attempt) => attempt.accept());
    client.on("session", (accept) =>
      accept().on("exec", (open) => {
        const channel = open();
        babble(channel, reply);
        if (reply.endless) return;
        channel.exit(0);
        channel.end();
      }),
    );
  });
  return createTcpServer((socket) => ssh.injectSocket(socket));
}

export function brokenXiv(reply: Babble) {
  const identity = { pfx: sample("openssl.p12"), passphrase: "changeit" };
  return createTlsServer(identity, (socket) => socket.once("data", () => babble(socket, reply)));
}

/** Writes a dscli that signs in, and then answers its first command with `line` for ever. */
export function brokenDscli(file: string, line: string) {
  const script = String.raw`#!/bin/sh
if [ "$1" = -script ]; then : >"$(dirname "$2")/pwfile"; exit; fi
printf 'dscli> '
read -r command
exec yes '${line}'
`;
  writeFileSync(file, script);
  chmodSync(file, 0o700);
  return file;
}
