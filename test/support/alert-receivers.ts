/** Receivers on loopback that last as long as a test, and keep what they are sent in `got`. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import { createServer as createTcpServer, type Socket } from "node:net";
import { text } from "node:stream/consumers";
import { createServer as createTlsServer } from "node:tls";
import snmp from "net-snmp";
import { SMTPServer } from "smtp-server";
import { onTestFinished } from "vitest";
import { listening } from "./loopback";
import type { Issued } from "./pki";

const host = "127.0.0.1";

export async function udpReceiver() {
  const got: Buffer[] = [];
  const socket = createSocket("udp4").on("message", (datagram) => got.push(datagram));
  await once(socket.bind(0, host), "listening");
  onTestFinished(() => void socket.close());
  return { host, port: socket.address().port, got };
}

export async function streamReceiver(tls?: Issued) {
  const got: string[] = [];
  const keep = (socket: Socket) => void text(socket).then((all) => got.push(all), String);
  return { ...(await listening(tls ? createTlsServer(tls, keep) : createTcpServer(keep))), got };
}

export async function trapReceiver(access: { community: string } | { user: snmp.User }) {
  const got: Record<string, string>[] = [];
  // The library takes port 0 for 162, so its socket is bound here.
  const socket = createSocket("udp4");
  await once(socket.bind(0, host), "listening");
  onTestFinished(() => void socket.close());
  const dgramModule = { createSocket: () => Object.assign(socket, { bind: () => socket }) };
  const authorizer = snmp
    .createReceiver({ dgramModule }, (error, trap) => {
      if (error) return;
      got.push(Object.fromEntries(trap.pdu.varbinds.map(({ oid, value }) => [oid, `${value}`])));
    })
    .getAuthorizer();
  if ("user" in access) authorizer.addUser(access.user);
  else authorizer.addCommunity(access.community);
  return { host, port: socket.address().port, got };
}

export async function mailReceiver(options: ConstructorParameters<typeof SMTPServer>[0]) {
  const got = [];
  const smtp = new SMTPServer({
    disableReverseLookup: true,
    authOptional: true,
    onAuth: ({ username, password }, _session, done) =>
      password === "mail-secret" ? done(null, { user: username }) : done(new Error("Wrong")),
    onData: (stream, { envelope, user, secure }, done) =>
      void text(stream).then((message) => {
        got.push({ to: envelope.rcptTo.map(({ address }) => address), user, secure, message });
        done();
      }),
    ...options,
  });
  smtp.on("error", () => undefined);
  return { ...(await listening(smtp.server)), got };
}

/** It answers with `reply.status`, or never if that is 0. */
export async function webhookReceiver(tls?: Issued) {
  const got = [];
  const reply = { status: 204 };
  async function keep(request, response) {
    const body = await text(request);
    got.push({ path: request.url, headers: request.headers, body, ...JSON.parse(body) });
    if (reply.status) response.writeHead(reply.status, { location: "/elsewhere" }).end();
  }
  const { port } = await listening(tls ? createHttpsServer(tls, keep) : createHttpServer(keep));
  return { url: `${tls ? "https" : "http"}://${host}:${port}/path-token`, got, reply };
}
