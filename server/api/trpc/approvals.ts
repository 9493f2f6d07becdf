import * as dualControl from "@/server/services/approvals/dual-control";
import * as requests from "@/server/services/approvals/requests";
import { procedure, router } from "./base";

const { view, operate, administer } = procedure;
const { requestInput } = requests;

export const approvalsRouter = router({
  dualControl: view.query(({ ctx }) => dualControl.describeDualControl(ctx)),
  setDualControl: administer
    .input(dualControl.dualControlInput)
    .mutation(({ ctx, input }) => dualControl.setDualControl(ctx, input)),

  list: view
    .input(requests.listRequestsInput.prefault({}))
    .query(({ ctx, input }) => requests.listRequests(ctx, input)),
  get: view.input(requestInput).query(({ ctx, input }) => requests.getRequest(ctx, input)),
  /** Carries the request out, and answers as the request itself would have. */
  approve: operate
    .input(requestInput)
    .mutation(({ ctx, input }) => requests.approveRequest(ctx, input)),
  reject: operate
    .input(requests.rejectInput)
    .mutation(({ ctx, input }) => requests.rejectRequest(ctx, input)),
});
