/** The XCLI transport: XML documents over TLS, one request and its reply at a time. */
import { connect, type TLSSocket } from "node:tls";
import { driverMessages } from "@/server/domain/messages/drivers";
import { addressText } from "@/server/domain/servers";
import type { Endpoint, Identity } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";
import { fingerprintOf, type Dial } from "@/server/drivers/identity";
import type { Link } from "@/server/drivers/link";
import { requestOf, type Command } from "./request";
import { DocumentReader, type Element } from "./xml";

const KEEP_ALIVE_MS = 30_000;

function identityOf(socket: TLSSocket): Identity | undefined {
  const certificate = socket.getPeerX509Certificate();
  if (!certificate) return undefined;
  // Node gives no subject at all for an empty one.
  const subject = (certificate.subject as string | undefined)?.replaceAll("\n", ", ");
  return {
    kind: "certificate",
    fingerprint: fingerprintOf(certificate.raw),
    description: `${subject ?? "No subject"}, valid until ${certificate.validTo}`,
  };
}

interface Awaited {
  reader: DocumentReader;
  hasBegun: boolean;
  give(reply: Element | null): void;
  fail(error: unknown): void;
}

function linkOver(socket: TLSSocket, endpoint: Endpoint): Link<Command, Element> {
  let requests = 0;
  let awaited: Awaited | null;
  const close = () => void socket.destroy();

  function take(piece: string) {
    const text = awaited?.hasBegun ? piece : piece.trimStart();
    if (text === "") return;
    // Replies are matched by their order, so one that nobody asked for spoils the connection.
    if (!awaited) {
      close();
      return;
    }
    awaited.hasBegun = true;
    const reply = awaited.reader.write(text);
    if (!reply) {
      // Or one turn of the event loop could parse megabytes, while a freeze waited.
      socket.pause();
      setImmediate(() => socket.resume());
      return;
    }
    awaited.give(reply);
    awaited = null;
  }

  socket
    .setEncoding("utf8")
    .setKeepAlive(true, KEEP_ALIVE_MS)
    .setNoDelay(true)
    .on("close", () => awaited?.give(null))
    .on("data", (piece: string) => {
      try {
        take(piece);
      } catch (error) {
        awaited?.fail(error);
        awaited = null;
        close();
      }
    });

  return {
    get isOpen() {
      return socket.writable;
    },
    close,
    ask: (command) =>
      new Promise((give, fail) => {
        if (!socket.writable) {
          give(null);
          return;
        }
        awaited = { reader: new DocumentReader(command.name), hasBegun: false, give, fail };
        socket.write(requestOf(command, ++requests, endpoint));
      }),
  };
}

export const dialTls: Dial<Command, Element> = (vet) => (endpoint, signal) =>
  new Promise((resolve, reject) => {
    // An array's certificate names no host and has no public issuer, so `vet` judges it instead.
    const { host, port } = endpoint;
    const socket = connect({ host, port, minVersion: "TLSv1.2", rejectUnauthorized: false });
    function fail(why: string | ArrayError) {
      const unconnected = (words: string) =>
        new ArrayError(
          "unreachable",
          driverMessages.noConnection(addressText(endpoint), "TLS", words),
        );
      reject(typeof why === "string" ? unconnected(why) : why);
      socket.destroy();
    }
    signal.addEventListener("abort", () => fail("it gave no answer"));
    socket
      .on("error", (error: Error & { reason?: string }) => fail(error.reason ?? error.message))
      .on("close", () => fail("the connection was closed"))
      .on("secureConnect", () => {
        const identity = identityOf(socket);
        const objection = identity ? vet(identity, endpoint) : "it showed no certificate";
        if (objection) fail(objection);
        else resolve(linkOver(socket, endpoint));
      });
  });
