import { Server as HttpsServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import fastifyCookie from "@fastify/cookie";
import fastifyHelmet from "@fastify/helmet";
import fastifyWebsocket from "@fastify/websocket";
import Fastify, { type FastifyInstance } from "fastify";
import { BASE_PATH } from "@/server/api/rest/route";
import { restRoutes, sendRestError } from "@/server/api/rest/serve";
import { serverMessages } from "@/server/domain/messages/server";
import type { Services } from "@/server/services/context";
import { ORDINARY_LIMIT } from "./body";
import { limitConnections } from "./connections";
import { extensionRoutes, type Extension } from "./extensions";
import { REQUEST_LIMITS } from "./limits";
import { downloadRoutes, monitoringRoutes } from "./operations-routes";
import { checkHost, checkOrigin } from "./origin";
import { pageRoutes } from "./pages";
import { needing, noteRoutes, type Route } from "./permissions";
import { pathOf, screened, sendError } from "./refusals";
import { trpcRoutes } from "./trpc-routes";

export interface ListenerOptions {
  host: string;
  port: number;
  /** Without it, plain HTTP. */
  tls?: Services["consoleCertificate"];
  pagesFolder: string;
  extensions: Extension[];
}

export interface Listener {
  port: number;
  routes: Route[];
  /** Takes no more requests, and gives those under way a little time to finish. */
  close: () => Promise<void>;
}

const CLOSE_GRACE_MS = 3_000;

/** Said outright, so that no flag given to Node can lower it. */
const TLS_VERSIONS = { minVersion: "TLSv1.2" } as const;

/** Serves the API and the pages on one port. */
export async function listen(services: Services, options: ListenerOptions): Promise<Listener> {
  const { app, routes } = await createApp(services, options);
  const sockets = new Set<Socket>();
  app.server.on("connection", (socket: Socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
  });
  limitConnections(app.server, REQUEST_LIMITS.connectionsPerAddress, services.log);
  await app.listen({ host: options.host, port: options.port });
  // Connections that are open keep the certificate that they began with.
  const stopFollowing = options.tls?.onChange((identity) => {
    if (app.server instanceof HttpsServer)
      app.server.setSecureContext({ ...identity, ...TLS_VERSIONS });
  });
  return {
    port: (app.server.address() as AddressInfo).port,
    routes: routes(),
    async close() {
      stopFollowing?.();
      const timer = setTimeout(() => sockets.forEach((socket) => socket.destroy()), CLOSE_GRACE_MS);
      await app.close();
      clearTimeout(timer);
    },
  };
}

async function createApp(services: Services, { tls, pagesFolder, extensions }: ListenerOptions) {
  // Fastify's own log stays off: it would record each URL, and with it the input of each query.
  const app: FastifyInstance = Fastify({
    https: tls ? { ...tls.current, ...TLS_VERSIONS } : null,
    bodyLimit: ORDINARY_LIMIT.bytes,
    requestTimeout: REQUEST_LIMITS.arrivalMinutes * 60_000,
    routerOptions: { maxParamLength: REQUEST_LIMITS.pathValueLength },
    // Fastify's own answer to a malformed path quotes it, and one REST path holds a password.
    frameworkErrors(error, { url }, reply) {
      void (url.startsWith(BASE_PATH) ? sendRestError : sendError)(services, error, reply);
    },
  });
  const routes = noteRoutes(app);
  app.setErrorHandler((error, _request, reply) => sendError(services, error, reply));
  await app.register(fastifyCookie);
  await app.register(fastifyWebsocket, {
    // One message in each turn of the event loop, however many have arrived.
    options: { maxPayload: REQUEST_LIMITS.socketMessageBytes, allowSynchronousEvents: false },
  });
  await app.register(fastifyHelmet, {
    // Each page replaces this with a policy of its own.
    contentSecurityPolicy: {
      useDefaults: false,
      directives: { defaultSrc: ["'none'"], frameAncestors: ["'none'"] },
    },
    xFrameOptions: { action: "deny" },
    // It would bind every port of this host to HTTPS, and lock out a browser that lacks the CA.
    strictTransportSecurity: false,
  });
  app.addHook("onRequest", (request, _reply, done) => {
    checkHost(request);
    done();
  });
  await app.register((api) => apiRoutes(api, services, extensions), { prefix: "/api" });
  await app.register(
    (scope, _options, done) => {
      restRoutes(scope, services);
      done();
    },
    { prefix: BASE_PATH },
  );
  monitoringRoutes(app, services);
  await pageRoutes(app, pagesFolder);
  return { app, routes };
}

async function apiRoutes(api: FastifyInstance, services: Services, extensions: Extension[]) {
  api.addHook("onRequest", async (request, reply) => {
    reply.header("cache-control", "no-store");
    await screened(services, request, () => checkOrigin(request));
  });
  await api.register((scope, _options, done) => {
    trpcRoutes(scope, services);
    done();
  });
  for (const extension of extensions) {
    await api.register(
      (scope, _options, done) => {
        extensionRoutes(scope, services, extension);
        done();
      },
      { prefix: `/extensions/${extension.name}` },
    );
  }
  downloadRoutes(api, services);
  api.all("/*", needing("public"), (request) => {
    throw serverMessages.noSuchAddress(pathOf(request));
  });
}
