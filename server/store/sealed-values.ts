import { allModels, tableOf } from "./backup/models";
import type { Transaction } from "./database";

/** By convention, a column whose name ends so is sealed with the data folder's key. */
const SEALED = /secret$/i;

/** Every sealed value in the database, whichever model holds it. */
export async function sealedValues(db: Transaction) {
  const values: { model: string; sealed: string }[] = [];
  for (const model of allModels()) {
    const columns = [...model.columns.keys()].filter((column) => SEALED.test(column));
    for (const row of columns.length > 0 ? await tableOf(db, model).findMany() : []) {
      for (const sealed of columns.map((column) => row[column])) {
        if (sealed && typeof sealed === "string") values.push({ model: model.name, sealed });
      }
    }
  }
  return values;
}
