import type { inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import { authRouter } from "./auth";
import { router } from "./base";
import { liveRouter } from "./live";
import { serverRouter } from "./server";

export const appRouter = router({
  auth: authRouter,
  live: liveRouter,
  server: serverRouter,
});

export type AppRouter = typeof appRouter;
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;
