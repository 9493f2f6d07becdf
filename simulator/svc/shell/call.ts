import type { ROLES } from "@/simulator/svc/estate";
import type { Cluster, Svc } from "@/simulator/svc/model";
import { refuse } from "@/simulator/svc/refusal";

export interface Command {
  /** The least role that may use it. What a Monitor may use is a query, and the rest are tasks. */
  role: (typeof ROLES)[number];
  /** The names of its options, with spaces between: those that take a value, and those that do not. */
  values?: string;
  switches?: string;
  object: "none" | "optional" | "required";
  /** Gives the lines to print. A command that is refused has changed nothing. */
  run(call: Call): string[] | undefined;
}

/** One use of a command on one system. */
export class Call {
  readonly options = new Map<string, string>();
  private readonly operand: string | undefined;

  constructor(
    readonly svc: Svc,
    readonly cluster: Cluster,
    command: Command,
    words: string[],
  ) {
    const rest = words.values();
    for (const word of rest) {
      const option = /^-(.+)/.exec(word)?.[1];
      // The object comes last.
      if (this.operand !== undefined) refuse("unknownParameter", word);
      if (option === undefined)
        this.operand = command.object === "none" ? refuse("unknownParameter", word) : word;
      else if (this.options.has(option)) refuse("exclusive", word);
      else if (command.switches?.split(" ").includes(option)) this.options.set(option, "");
      else if (command.values?.split(" ").includes(option)) {
        this.options.set(option, rest.next().value ?? refuse("missing", word));
      } else refuse("unknownParameter", word);
    }
    if (command.object === "required" && this.operand === undefined) refuse("noObjectGiven");
  }

  get hasObject() {
    return this.operand !== undefined;
  }

  get object() {
    return this.operand ?? refuse("noObjectGiven");
  }

  has(option: string) {
    return this.options.has(option);
  }

  value(option: string) {
    return this.options.get(option);
  }

  required(option: string) {
    return this.value(option) ?? refuse("missing", `-${option}`);
  }

  choice<Choice extends string>(option: string, choices: readonly Choice[]) {
    const value = this.value(option);
    if (value === undefined) return undefined;
    return choices.find((choice) => choice === value) ?? refuse("badValue", `-${option}`);
  }

  number(option: string, min: number, max: number) {
    const value = this.value(option);
    if (value === undefined) return undefined;
    if (!/^\d+$/.test(value)) refuse("badValue", `-${option}`);
    return Number(value) >= min && Number(value) <= max
      ? Number(value)
      : refuse("outOfRange", `-${option}`);
  }

  /** For a command that takes exactly one option. */
  onlyOption() {
    const [option, another] = this.options.keys();
    if (another !== undefined) refuse("exclusive");
    return option ?? refuse("missing");
  }
}

export const created = (kind: string, id: number) => [`${kind}, id [${id}], successfully created`];
