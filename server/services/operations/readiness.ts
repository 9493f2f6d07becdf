import type { Message } from "@/server/domain/messages/message";
import { operationsMessages } from "@/server/domain/messages/operations";
import { LATE, within } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { freeBytes, LEAST_FREE_BYTES } from "@/server/store/data-folder";
import { refusalFor } from "./faults";

const PATIENCE_MS = 3_000;

/** Why the store cannot take a change now, if it cannot. A silent array is not the server's fault. */
export async function storeProblem({
  db,
  engine,
  data,
}: Pick<Services, "db" | "engine" | "data">): Promise<Message | null> {
  try {
    if ((await freeBytes(data)) < LEAST_FREE_BYTES) throw operationsMessages.diskFull();
    const answer = await within(PATIENCE_MS, db.setting.count());
    if (answer === LATE) throw operationsMessages.databaseLost();
    if (engine.recorder.failure) throw refusalFor(engine.recorder.failure);
    return null;
  } catch (error) {
    const { id, message } = refusalFor(error);
    return { id, text: message };
  }
}
