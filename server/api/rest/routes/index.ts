import { openApiOf } from "@/server/api/rest/openapi";
import { reading, type Route } from "@/server/api/rest/route";
import { SIGN_IN } from "@/server/api/rest/sign-in";
import { copySetRoutes } from "./copy-sets";
import { deviceRoutes } from "./devices";
import { dualControlRoutes } from "./dual-control";
import { emailRoutes } from "./email";
import { lackingRoutes } from "./lacking";
import { pathRoutes } from "./paths";
import { serverPairRoutes } from "./server-pair";
import { sessionRoutes } from "./sessions";
import { systemRoutes } from "./system";
import { taskRoutes } from "./tasks";
import { zosRoutes } from "./zos";

const description = reading("GET /openapi.json", {
  summary: "These routes, in OpenAPI 3.1.",
  needs: "view",
  run: (): object => openApiOf([SIGN_IN, ...ROUTES]),
});

/** By their headings in the manual. */
export const SECTIONS: Record<string, Route[]> = {
  Sessions: sessionRoutes,
  "Copy sets": copySetRoutes,
  "Scheduled tasks": taskRoutes,
  "Storage systems and paths": [...deviceRoutes, ...pathRoutes],
  "z/OS hosts": zosRoutes,
  "The server": [...systemRoutes, description],
  "Active and standby": serverPairRoutes,
  "Email alerts": emailRoutes,
  "Dual control": dualControlRoutes,
  "Features that Lockstep lacks": lackingRoutes,
};

export const ROUTES = Object.values(SECTIONS).flat();
