import type { Fields } from "@/server/drivers/fields";
import { CHANGE_PATIENCE_MS, QUERY_PATIENCE_MS } from "@/server/drivers/kept-connection";
import type { Lane } from "@/server/drivers/lane";
import type { Objection } from "@/server/drivers/refusals";
import { changeLine, queryLine, type Options } from "./command";
import { objectionIn, recordOf, rowsOf, type Output } from "./replies";

/** The SVC CLI on one lane. Only queries are ever sent twice. */
export class Cli {
  constructor(
    private readonly lane: Lane<string, Output>,
    private readonly patienceMs = QUERY_PATIENCE_MS,
  ) {}

  async list(verb: string, options?: Options): Promise<Fields[]> {
    return rowsOf(verb, await this.lane.insist(queryLine(verb, options), this.patienceMs));
  }

  async byName(verb: string): Promise<Map<string, Fields>> {
    return new Map((await this.list(verb)).map((row) => [row.text("name"), row]));
  }

  async show(verb: string): Promise<Fields> {
    return recordOf(verb, await this.lane.insist(queryLine(verb), this.patienceMs));
  }

  async change(verb: string, options: Options, object?: string): Promise<Objection> {
    return objectionIn(await this.lane.ask(changeLine(verb, options, object), CHANGE_PATIENCE_MS));
  }
}
