import { Changes } from "@/server/services/events/changes";
import { EventLog } from "@/server/services/events/event-log";
import { resetPassword } from "@/server/services/access/reset-password";
import { openDatabase } from "@/server/store/database";
import { databaseLocation } from "@/server/store/location";
import { requireCurrentStore } from "@/server/store/migrate";
import { choosePassword } from "./first-users";
import { createLog } from "./log";

/** It takes no lock, so that a lost password is no reason to stop watching the arrays. */
export async function resetPasswordIn(data: string, user: string): Promise<void> {
  const database = databaseLocation(data, process.env.LOCKSTEP_DATABASE_URL);
  await requireCurrentStore(database);
  const { password, shown } = choosePassword();
  const db = openDatabase(database);
  try {
    const events = new EventLog({ db, changes: new Changes(), log: createLog() });
    const { name } = await resetPassword({ db, events }, user, password);
    console.log(`${name} can now sign in with the password ${shown}`);
  } finally {
    await db.$disconnect();
  }
}
