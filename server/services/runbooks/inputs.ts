import { z } from "zod";
import { settingChanges } from "@/server/domain/alerts/settings";
import { paging, searchText } from "@/server/domain/paging";
import { givenName, sessionName, stages } from "@/server/domain/runbooks/input";
import { RUN_STATES } from "@/server/domain/runbooks/run";
import { LIMITS } from "@/server/domain/runbooks/steps";
import { TEMPLATE_NAMES } from "@/server/domain/runbooks/template-names";
import { oneLine } from "@/server/domain/text-input";
import { token } from "@/server/services/sessions/inputs";

const sessionNames = z.array(sessionName).max(LIMITS.steps);
export const description = oneLine(500);
export const stepNumber = z.int().min(1).max(LIMITS.steps);

export const named = z.object({ name: givenName });
export const listInput = paging.extend({ search: searchText, session: sessionName.optional() });
export const createInput = named.extend({ description: description.default(""), stages });
export const updateInput = named.extend({
  newName: givenName.optional(),
  description: description.optional(),
  stages: stages.optional(),
  /** Of the version that was edited, so that one person does not undo another's change. */
  changedAt: z.number().optional(),
});
export const templateInput = z.object({
  template: z.enum(TEMPLATE_NAMES),
  sessions: sessionNames.min(1, "Choose a session."),
});

export const runInput = z.object({ id: z.int32().min(1) });
export const sessionInput = z.object({ session: sessionName });
export const proceedInput = runInput.extend({ step: stepNumber.optional() });
export const runsInput = paging.extend({
  runbook: givenName.optional(),
  state: z.enum(RUN_STATES).optional(),
});

const scope = {
  /** The steps before this one are left out. */
  from: stepNumber.optional(),
  /** So are the steps of these sessions. */
  without: sessionNames.optional(),
};
export type Scope = z.output<z.ZodObject<typeof scope>>;

const runbook = z.strictObject({ runbook: givenName });
const drill = z.strictObject({ drill: sessionName });

export const dryRunInput = z.object({ of: z.union([runbook, drill, runInput.strict()]), ...scope });
export const startInput = z.object({ of: z.union([runbook, drill]), ...scope, token });
export const resumeInput = runInput.extend({ ...scope, token });

export const webhookInput = named.extend(
  settingChanges.pick({ url: true, secret: true }).required().shape,
);
