import { action, listing, pages, properties } from "@/cli/csmcli/command";
import { choice, required } from "@/cli/csmcli/flags";
import { plain } from "@/cli/csmcli/formats";
import type { Outputs } from "@/server/api/trpc/router";
import { REQUEST_STATES } from "@/server/domain/approvals";
import { numberIn, timeText } from "./common";

type Request = Outputs["approvals"]["get"];

const REQUEST = { name: "request", help: "Its number, as lsapproval lists it." };

const requestIn = (arg: string) => ({ id: numberIn(arg, REQUEST) });

const COLUMNS = {
  ID: (request: Request) => request.id,
  State: (request: Request) => request.state,
  Requester: (request: Request) => request.requester,
  Request: (request: Request) => request.summary,
  Requested: (request: Request) => timeText(request.requestedAt),
  Expires: (request: Request) => timeText(request.expiresAt),
  "Decided By": (request: Request) => request.decider,
  Outcome: (request: Request) => request.outcome,
};

export const approvalCommands = {
  approve: action({
    summary: "Approve someone else's request, which carries it out.",
    notes: "You must be allowed to do the same yourself.",
    needs: "operate",
    asks: true,
    operand: REQUEST,
    async run({ api, arg, confirm, quiet, shell }) {
      const { id, requester, summary, details } = await api.approvals.get.query(requestIn(arg));
      const preview = [`${requester} asks: ${summary}.`, ...details];
      if (!quiet) await shell.terminal.print(preview.map(plain));
      await confirm("Approve it?");
      return api.approvals.approve.mutate({ id });
    },
  }),

  lsapproval: listing({
    summary: "List the requests of the last 30 days that needed a second person.",
    flags: { state: choice(REQUEST_STATES, "Only those in this state.") },
    rows: ({ api, flags: { state } }) =>
      pages((paging) => api.approvals.list.query({ ...paging, state })),
    columns: COLUMNS,
    short: ["ID", "State", "Requester", "Request"],
  }),

  reject: action({
    summary: "Reject a request, or withdraw your own.",
    needs: "operate",
    operand: REQUEST,
    run: ({ api, arg }) => api.approvals.reject.mutate(requestIn(arg)),
  }),

  setdualcontrol: action({
    summary: "Turn dual control on, or ask for it to be turned off.",
    needs: "administer",
    asks: true,
    flags: { state: required(choice(["on", "off"], "On needs two local administrators.")) },
    async run({ api, flags: { state }, confirm }) {
      await confirm(`Turn dual control ${state}?`);
      return api.approvals.setDualControl.mutate({ isOn: state === "on" });
    },
  }),

  showapproval: properties({
    summary: "Show a request, with all that it would do.",
    operand: REQUEST,
    find: ({ api, arg }) => api.approvals.get.query(requestIn(arg)),
    columns: { ...COLUMNS, Details: ({ details }) => details.join(" ") },
  }),

  showdualcontrol: properties({
    summary: "Show whether dual control is on.",
    find: ({ api }) => api.approvals.dualControl.query(),
    columns: {
      "Dual Control": ({ isOn }) => (isOn ? "on" : "off"),
      "Requests Waiting": ({ waiting }) => waiting,
    },
  }),
};
