import * as definitions from "@/server/services/runbooks/definitions";
import * as inputs from "@/server/services/runbooks/inputs";
import * as listings from "@/server/services/runbooks/listings";
import { dryRunOf } from "@/server/services/runbooks/plans";
import { cancelRun, proceed, resumeRun, startRun } from "@/server/services/runbooks/runs";
import { listWebhooks, removeWebhook, setWebhook } from "@/server/services/runbooks/webhooks";
import { procedure, router } from "./base";

const { view, operate, administer } = procedure;
const { named, runInput } = inputs;

export const runbooksRouter = router({
  list: view
    .input(inputs.listInput.prefault({}))
    .query(({ ctx, input }) => listings.listRunbooks(ctx, input)),
  get: view.input(named).query(({ ctx, input }) => listings.getRunbook(ctx, input)),
  choices: view.query(({ ctx }) => listings.listChoices(ctx)),
  draft: view
    .input(inputs.templateInput)
    .query(({ ctx, input }) => definitions.draftRunbook(ctx, input)),
  create: operate
    .input(inputs.createInput)
    .mutation(({ ctx, input }) => definitions.createRunbook(ctx, input)),
  update: operate
    .input(inputs.updateInput)
    .mutation(({ ctx, input }) => definitions.updateRunbook(ctx, input)),
  remove: operate.input(named).mutation(({ ctx, input }) => definitions.deleteRunbook(ctx, input)),

  dryRun: operate.input(inputs.dryRunInput).query(({ ctx, input }) => dryRunOf(ctx, input)),
  /** Of a runbook or a drill. It answers with the run's number once it has begun. */
  start: operate.input(inputs.startInput).mutation(({ ctx, input }) => startRun(ctx, input)),
  resume: operate.input(inputs.resumeInput).mutation(({ ctx, input }) => resumeRun(ctx, input)),
  proceed: operate.input(inputs.proceedInput).mutation(({ ctx, input }) => proceed(ctx, input)),
  cancel: operate.input(runInput).mutation(({ ctx, input }) => cancelRun(ctx, input)),

  runs: view
    .input(inputs.runsInput.prefault({}))
    .query(({ ctx, input }) => listings.listRuns(ctx, input)),
  run: view.input(runInput).query(({ ctx, input }) => listings.getRun(ctx, input)),
  report: view.input(runInput).query(({ ctx, input }) => listings.getReport(ctx, input)),
  drills: view.input(inputs.sessionInput).query(({ ctx, input }) => listings.getDrills(ctx, input)),

  webhooks: router({
    list: view.query(({ ctx }) => listWebhooks(ctx)),
    set: administer.input(inputs.webhookInput).mutation(({ ctx, input }) => setWebhook(ctx, input)),
    remove: administer.input(named).mutation(({ ctx, input }) => removeWebhook(ctx, input)),
  }),
});
