/** The settings table: one value in JSON for each name. */
import type { Transaction } from "./database";

export async function readSetting<Value>(db: Transaction, name: string, usual: Value) {
  const row = await db.setting.findUnique({ where: { name } });
  return row ? (JSON.parse(row.value) as Value) : usual;
}

export async function writeSetting(db: Transaction, name: string, value: unknown): Promise<void> {
  const row = { name, value: JSON.stringify(value) };
  await db.setting.upsert({ where: { name }, create: row, update: row });
}
