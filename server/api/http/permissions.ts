import type { FastifyInstance } from "fastify";
import type { Permission } from "@/server/domain/access";

/** Who a route is for. With "procedure", each procedure behind it says. */
export type RoutePermission = Permission | "public" | "metrics-token" | "procedure";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The route checks it itself. A test asks every route, as each role, to see that it does. */
    permission?: RoutePermission | { read: Permission; change: Permission };
  }
}

export interface Route {
  method: string;
  url: string;
  permission: RoutePermission | undefined;
}

export const isRead = (method: string) => method === "GET" || method === "HEAD";

export const needing = (permission: RoutePermission) => ({ config: { permission } });

/** Returns what lists the routes that are added to `app` from now on. */
export function noteRoutes(app: FastifyInstance): () => Route[] {
  // Read late, since an inner scope's hook may yet fill in the permission.
  const routes: (() => Route[])[] = [];
  app.addHook("onRoute", (route) => {
    routes.push(() =>
      [route.method].flat().map((method) => {
        const given = route.config?.permission;
        const permission =
          typeof given === "object" ? given[isRead(method) ? "read" : "change"] : given;
        return { method, url: route.url, permission };
      }),
    );
  });
  return () => routes.flatMap((list) => list());
}
