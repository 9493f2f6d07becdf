/** Objects have a number and a name, and a command may give either. */
import { refuse, type ErrorName } from "./refusal";

interface Named {
  name: string;
}

export type Table<Item> = Map<number, Item>;

export const isName = (text: string) => /^[A-Za-z_][\w. -]*$/.test(text) && !text.endsWith(" ");

export function lookUp<Item extends Named>(table: Table<Item>, key: string): Item | undefined {
  if (/^\d+$/.test(key)) return table.get(Number(key));
  for (const item of table.values()) if (item.name === key) return item;
  return undefined;
}

export const need = <Item extends Named>(table: Table<Item>, key: string) =>
  lookUp(table, key) ?? refuse("noSuchObject", key);

export const inOrder = <Item>(table: Table<Item>) =>
  [...table].sort(([a], [b]) => a - b).map(([, item]) => item);

export function freeId(table: Table<unknown>, lowest = 0) {
  let id = lowest;
  while (table.has(id)) id++;
  return id;
}

export interface Namespace {
  tables: Table<Named>[];
  /** Default names are this and a number. */
  stem: string;
  taken?: ErrorName;
  maxLength?: number;
}

/** Checks the name that a command asks for, or makes one up. */
export function claimName(wanted: string | undefined, space: Namespace): string {
  const { tables, stem, taken = "exists", maxLength = 63 } = space;
  if (wanted === undefined) {
    const used = new Set(tables.flatMap((table) => [...table.values()].map(({ name }) => name)));
    let number = 0;
    while (used.has(`${stem}${number}`)) number++;
    return `${stem}${number}`;
  }
  if (wanted.length > maxLength) refuse("nameTooLong", wanted);
  if (!isName(wanted)) refuse("badName", wanted);
  if (tables.some((table) => lookUp(table, wanted))) refuse(taken, wanted);
  return wanted;
}
