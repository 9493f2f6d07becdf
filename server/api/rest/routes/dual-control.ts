import { flag, id } from "@/server/api/rest/fields";
import { action, listing, reading } from "@/server/api/rest/route";
import { ALL } from "@/server/api/rest/rows";
import { describeDualControl, setDualControl } from "@/server/services/approvals/dual-control";
import {
  approveRequest,
  comment,
  listRequests,
  rejectRequest,
} from "@/server/services/approvals/requests";

export const dualControlRoutes = [
  reading("GET /system/dualcontrol", {
    summary: "Whether it is on, and how many requests wait.",
    needs: "view",
    async run(context) {
      const { isOn, waiting } = await describeDualControl(context);
      return { enabled: isOn, waiting };
    },
  }),
  action("POST /system/dualcontrol/{enable}", {
    summary: "Turn it on, or ask for it to be turned off.",
    needs: "administer",
    fields: { enable: flag },
    run: (context, { enable }) => setDualControl(context, { isOn: enable }),
  }),
  listing("GET /system/dualcontrol/requests", {
    summary: "The requests that wait.",
    needs: "view",
    run: async (context) =>
      (await listRequests(context, { ...ALL, state: "Waiting" })).rows.map((request) => ({
        id: request.id,
        summary: request.summary,
        details: request.details,
        session: request.session,
        requester: request.requester,
        timestamp: request.requestedAt,
        expires: request.expiresAt,
      })),
  }),
  action("POST /system/dualcontrol/approve/{id}", {
    summary: "Approve a request, which is carried out at once.",
    needs: "operate",
    fields: { id },
    run: approveRequest,
  }),
  action("POST /system/dualcontrol/reject/{id}/{comment}", {
    summary: "Reject a request, or withdraw one's own. The comment is kept with it, and logged.",
    needs: "operate",
    fields: { id, comment },
    run: rejectRequest,
  }),
];
