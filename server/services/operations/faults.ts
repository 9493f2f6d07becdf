import { Refusal } from "@/server/domain/messages/message";
import { serverMessages } from "@/server/domain/messages/server";
import { LATE, STORE_PATIENCE_MS, within } from "@/server/drivers/waiting";
import { EngineStopped } from "@/server/engine/parts";
import type { Services } from "@/server/services/context";
import { inAnOutage, storeFault } from "@/server/store/faults";

const faultIn = (error: unknown) =>
  error instanceof EngineStopped ? serverMessages.cutShort() : storeFault(error);

/** What a user may be told of any error. It never quotes an internal one. */
export const refusalFor = (error: unknown): Refusal =>
  error instanceof Refusal ? error : (faultIn(error) ?? serverMessages.unexpected());

/** Undefined unless `error` is the disk's, the database's or a stop's. The log gets its own words. */
export function explainFault({ log }: Pick<Services, "log">, error: unknown): Refusal | undefined {
  const fault = faultIn(error);
  if (fault) log.error({ err: error }, fault.message);
  return fault;
}

/** What `reading` gives or, if the database is lost or late, what `recall` has in its place. */
export async function readOrRecall<Value>(
  reading: Promise<Value>,
  recall: () => Value | undefined,
): Promise<Value> {
  const answer = await within(STORE_PATIENCE_MS, reading).catch(
    inAnOutage((): typeof LATE => LATE),
  );
  return answer === LATE ? (recall() ?? reading) : answer;
}
