import { previewCommand, runCommand } from "@/server/services/sessions/commands";
import * as inputs from "@/server/services/sessions/inputs";
import * as listings from "@/server/services/sessions/listings";
import { overview } from "@/server/services/sessions/overview";
import { listPairs } from "@/server/services/sessions/pairs";
import { exportScript, scriptInput } from "@/server/services/sessions/script";
import { createSession, deleteSession, updateSession } from "@/server/services/sessions/settings";
import { procedure, router } from "./base";

const { view, operate } = procedure;

export const sessionsRouter = router({
  types: view.query(listings.listTypes),
  overview: view.query(({ ctx }) => overview(ctx)),
  list: view.input(inputs.listInput).query(({ ctx, input }) => listings.listSessions(ctx, input)),
  get: view.input(inputs.sessionInput).query(({ ctx, input }) => listings.getSession(ctx, input)),
  runs: view.input(inputs.runsInput).query(({ ctx, input }) => listings.listRuns(ctx, input)),
  pairs: view.input(inputs.pairsInput).query(({ ctx, input }) => listPairs(ctx, input)),
  script: view.input(scriptInput).query(({ ctx, input }) => exportScript(ctx, input)),

  create: operate.input(inputs.createInput).mutation(({ ctx, input }) => createSession(ctx, input)),
  update: operate.input(inputs.updateInput).mutation(({ ctx, input }) => updateSession(ctx, input)),
  remove: operate
    .input(inputs.sessionInput)
    .mutation(({ ctx, input }) => deleteSession(ctx, input)),

  preview: operate.input(inputs.previewInput).query(({ ctx, input }) => previewCommand(ctx, input)),
  /** Answers when the next state is reached or, for a Start, when copying has begun. */
  run: operate.input(inputs.runInput).mutation(({ ctx, input }) => runCommand(ctx, input)),
});
