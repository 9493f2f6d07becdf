import { Queue } from "@/server/drivers/waiting";
import { administering, audited } from "@/server/services/access/audit";
import type { Outcome, ServiceContext } from "@/server/services/context";

/** One at a time, since each decides by what is stored. */
const changes = new Queue();

/** A change to what is stored, which is in force by the time it answers. */
export const change = <Result extends Outcome>(
  context: ServiceContext,
  action: string,
  work: () => Promise<Result>,
) =>
  audited(context, administering(action, "certificates"), async () => {
    const result = await changes.run(work);
    await context.trust.reload();
    await context.certificateWatch.check();
    return result;
  });
