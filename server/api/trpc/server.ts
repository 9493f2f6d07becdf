import { hostname } from "node:os";
import { version } from "@/package.json";
import { procedure, router } from "./base";

export const serverRouter = router({
  about: procedure.view.query(() => ({ version, hostName: hostname(), now: Date.now() })),
});
