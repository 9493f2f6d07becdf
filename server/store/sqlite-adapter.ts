import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { PrismaLibSql } from "@prisma/adapter-libsql";

type Config = Parameters<PrismaLibSql["createClient"]>[0];
type Client = ReturnType<PrismaLibSql["createClient"]>;
type Transaction = Awaited<ReturnType<Client["transaction"]>>;
type Statement = Parameters<Transaction["batch"]>[0][number];

/**
 * libSQL's client gives its connection away to each transaction and opens another. The old one
 * keeps its cache and its files until it is collected. Prisma already runs one transaction at a
 * time, with no statement beside it, so here they all share a connection.
 */
export class SqliteAdapter extends PrismaLibSql {
  override createClient(config: Config): Client {
    const client = super.createClient(config);
    const file = fileURLToPath(config.url);
    const send = client.execute.bind(client);
    const giveAway = client.transaction.bind(client);
    let open: Transaction | undefined;

    /** As on PostgreSQL, a failure ends its transaction. */
    function abort() {
      open = undefined;
      return send("ROLLBACK").catch(() => undefined);
    }

    async function execute(statement: Statement) {
      // This connection would go on writing to a deleted file, and a new one would make another.
      if (!existsSync(file)) {
        await abort();
        throw new Error(`SQLITE_CANTOPEN: ${file} is missing.`);
      }
      try {
        return await send(statement);
      } catch (error) {
        // libSQL leaves a statement that met a lock running, and then no write on its connection
        // commits. So that connection is let go.
        await Promise.allSettled([abort(), giveAway("deferred").then((old) => old.close())]);
        throw error;
      }
    }

    async function begin() {
      await execute("BEGIN");
      const inside = (statement: Statement) =>
        open === begun
          ? execute(statement)
          : Promise.reject(new Error("The transaction has ended."));
      const endWith = (statement: string) => async () => {
        await inside(statement);
        open = undefined;
      };
      // Prisma calls no other method.
      const begun = {
        execute: inside,
        commit: endWith("COMMIT"),
        rollback: endWith("ROLLBACK"),
      } as Transaction;
      return (open = begun);
    }

    return Object.assign(client, { execute, transaction: begin });
  }
}
