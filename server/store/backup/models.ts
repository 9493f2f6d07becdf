/** The models as the schema declares them, so that a backup takes in a new one by itself. */
import { readFileSync } from "node:fs";
import { packageFile } from "@/server/store/data-folder";
import type { Transaction } from "@/server/store/database";
import type { Prisma } from "@/server/store/generated/client";

export type Row = Record<string, unknown>;

export interface Model {
  name: string;
  /** The type of each column. */
  columns: Map<string, string>;
  /** The columns of its primary key, in order. */
  key: string[];
  /** The models that its rows point to. */
  parents: string[];
  /** The column that the database numbers. */
  counter: string | undefined;
}

/** Why a backup leaves a model out. */
export const LEFT_OUT: Partial<Record<Prisma.ModelName, string>> = {
  Login: "A sign-in that has since ended must not come back.",
  QueuedAlert: "It has since been delivered, or is old news.",
};

function parseModels(schema: string): Model[] {
  const blocks = [...schema.replace(/^\s*\/\/.*$/gm, "").matchAll(/^model (\w+) \{(.*?)^\}/gms)];
  const names = new Set(blocks.map(([, name]) => name));
  return blocks.map(([, name = "", body = ""]) => {
    const fields = [...body.matchAll(/^[ \t]*(\w+) +(\w+)(.*)$/gm)].map(
      ([, field = "", type = "", rest = ""]) => ({ field, type, rest }),
    );
    const marked = (mark: string) => fields.filter(({ rest }) => rest.includes(mark));
    const compound = /@@id\(\[(.*?)\]/.exec(body)?.[1]?.split(/, */);
    return {
      name,
      columns: new Map(
        fields.flatMap(({ field, type }) => (names.has(type) ? [] : [[field, type]])),
      ),
      key: compound ?? marked("@id").map(({ field }) => field),
      parents: marked("fields:").map(({ type }) => type),
      counter: marked("autoincrement()")[0]?.field,
    };
  });
}

export const allModels = () =>
  parseModels(readFileSync(packageFile("prisma/schema.prisma"), "utf8"));

/** Each after those that it points to. */
export function backedUpModels(): Model[] {
  const models = allModels().filter(({ name }) => !(name in LEFT_OUT));
  const ordered = new Set<Model>();
  const add = (model: Model) => {
    const parents = models.filter((other) => other !== model && model.parents.includes(other.name));
    parents.forEach(add);
    ordered.add(model);
  };
  models.forEach(add);
  return [...ordered];
}

interface Table {
  findMany(query?: { where?: Row; orderBy?: Row[]; take?: number }): Promise<Row[]>;
  createMany(rows: { data: Row[] }): Promise<unknown>;
  count(): Promise<number>;
}

export const tableOf = (db: Transaction, { name }: Pick<Model, "name">) =>
  Reflect.get(db, name.charAt(0).toLowerCase() + name.slice(1)) as Table;
