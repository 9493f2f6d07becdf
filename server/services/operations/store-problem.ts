import { toMessage, type Message } from "@/server/domain/messages/message";
import { operationsMessages } from "@/server/domain/messages/operations";
import { LATE, STORE_PATIENCE_MS, within } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { freeBytes, LEAST_FREE_BYTES } from "@/server/store/data-folder";
import { refusalFor } from "./faults";

/** Why the store cannot take a change now, if it cannot. A silent array is not the server's fault. */
export async function storeProblem({
  db,
  engine,
  events,
  data,
}: Pick<Services, "db" | "engine" | "events" | "data">): Promise<Message | null> {
  try {
    if ((await freeBytes(data)) < LEAST_FREE_BYTES) throw operationsMessages.diskFull();
    const answer = await within(STORE_PATIENCE_MS, db.setting.count());
    if (answer === LATE) throw operationsMessages.databaseLost();
    const failure = engine.recorder.failure ?? events.failure;
    if (failure) throw refusalFor(failure);
    return null;
  } catch (error) {
    return toMessage(refusalFor(error));
  }
}
