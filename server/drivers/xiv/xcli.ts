import type { Fields } from "@/server/drivers/fields";
import { CHANGE_PATIENCE_MS, QUERY_PATIENCE_MS } from "@/server/drivers/kept-connection";
import type { Lane } from "@/server/drivers/lane";
import type { Objection } from "@/server/drivers/refusals";
import { objectionIn, rowsOf } from "./replies";
import { commandOf, type Arguments, type Command } from "./request";
import type { Element } from "./xml";

/** XCLI on one lane. Only queries are ever sent twice. */
export class Xcli {
  constructor(
    private readonly lane: Lane<Command, Element>,
    private readonly patienceMs = QUERY_PATIENCE_MS,
  ) {}

  async list(name: string, filter?: Arguments): Promise<Fields[]> {
    return rowsOf(name, await this.lane.insist(commandOf(name, filter), this.patienceMs));
  }

  async byName(name: string): Promise<Map<string, Fields>> {
    return new Map((await this.list(name)).map((row) => [row.text("name"), row]));
  }

  async change(name: string, given: Arguments): Promise<Objection> {
    return objectionIn(name, await this.lane.ask(commandOf(name, given), CHANGE_PATIENCE_MS));
  }
}
