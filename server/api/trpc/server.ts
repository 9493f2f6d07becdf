import { hostname } from "node:os";
import { version } from "@/package.json";
import { procedure, router } from "./base";

export const serverRouter = router({
  about: procedure.view.query(({ ctx: { extensions } }) => ({
    version,
    hostName: hostname(),
    now: Date.now(),
    extensions,
  })),
});
