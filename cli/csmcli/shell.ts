import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { severityOf, type Message } from "@/server/domain/messages/message";
import type { Call } from "./command";
import { findCommand, type Catalog } from "./catalog";
import type { Connection } from "./connection";
import { EXIT_CODES, Failure } from "./failure";
import {
  DEFAULT_OUTPUT,
  FORMATS,
  plain,
  type Cell,
  type OutputSettings,
  type Table,
} from "./formats";
import { allFlagsOf, commandHelp } from "./help";
import { asksForHelp, checkArguments, checkFlags, readFlags, type Operand } from "./parse";
import { splitWords } from "./split-words";
import type { Terminal } from "./terminal";

export type Mode = "single-shot" | "script" | "interactive";

export const lineOf = ({ id, text }: Message) => `${id} ${plain(text)}`;

/** Runs commands one after another, and holds what lasts between them. */
export class Shell {
  /** As `setoutput` left them. */
  output: OutputSettings;
  hasExited = false;
  #exitCode = 0;

  constructor(
    readonly catalog: Catalog,
    readonly connection: Connection,
    readonly terminal: Terminal,
    private readonly mode: Mode,
  ) {
    this.output = { ...DEFAULT_OUTPUT, p: mode === "interactive" ? "on" : "off" };
  }

  /** Runs a line, or the words that the user's own shell made of one. Answers its exit code. */
  async run(input: string | string[]): Promise<number> {
    this.#exitCode = 0;
    try {
      await this.#run(typeof input === "string" ? splitWords(input) : input);
    } catch (error) {
      this.#report(this.connection.explain(error));
    }
    return this.#exitCode;
  }

  /** An error among the messages fails the command, but does not end it. */
  async say(messages: readonly Message[]) {
    for (const message of messages) {
      if (severityOf(message) === "error") this.#report(new Failure("application", message));
      else await this.terminal.print([lineOf(message)]);
    }
  }

  async list(table: Table, batches: AsyncIterable<Cell[][]>, flags: Partial<OutputSettings>) {
    const settings = { ...this.output, ...flags };
    const format = FORMATS[settings.fmt](table, settings);
    const print =
      settings.p === "on" && this.terminal.canPage ? this.#pager(settings.r) : undefined;
    const startedAt = Date.now();
    let count = 0;
    let isFirst = true;
    for await (const rows of batches) {
      // A header over nothing would look like an answer.
      if (rows.length === 0 && this.#exitCode !== 0) continue;
      const lines = format.lines(rows, isFirst);
      if (!print) await this.terminal.print(lines);
      else if (!(await print(lines))) return;
      if (this.terminal.isOutputClosed) return;
      count += rows.length;
      isFirst = false;
    }
    // A listing that had no batch to give is empty, and still has its header and its end.
    const isEmpty = isFirst && this.#exitCode === 0;
    if (isEmpty) await this.terminal.print(format.lines([], true));
    if (format.last && (isEmpty || !isFirst)) await this.terminal.print([format.last]);
    if (settings.v === "on") {
      this.terminal.printError(lineOf(csmcliMessages.listed(count, Date.now() - startedAt)));
    }
  }

  /** Prints lines a page at a time, and answers whether the reader wants more. */
  #pager(pageLines: number) {
    let printed = 0;
    return async (lines: string[]) => {
      for (const line of lines) {
        if (printed > 0 && printed % pageLines === 0) {
          const answer = await this.terminal.ask("Press Enter To Continue...");
          if (answer === undefined || /^q/i.test(answer)) return false;
        }
        await this.terminal.print([line]);
        printed++;
      }
      return true;
    };
  }

  #report({ kind, said }: Failure) {
    this.terminal.printError(lineOf(said));
    this.#exitCode ||= EXIT_CODES[kind];
  }

  async #run([typed = "", ...words]: string[]) {
    const { name, command } = findCommand(this.catalog, typed);
    if (words.some(asksForHelp)) return this.terminal.print(commandHelp(name, command));

    const { values, rest } = readFlags(name, allFlagsOf(command), words);
    checkFlags(name, command, values);
    const { operand } = command;
    const args = operand && rest.includes("-") ? await this.#expandDash(rest, operand) : rest;
    checkArguments(name, command, args);

    const { quiet: isQuiet, f: isForced, ...flags } = values;
    const quiet = (isQuiet ?? isForced) === true;
    const call: Call = {
      name,
      flags,
      args,
      arg: args[0] ?? "",
      api: this.connection.api,
      shell: this,
      quiet,
      confirm: async (question) => (quiet ? undefined : this.#confirm(question)),
      each: (work) => this.#each(args, work),
    };
    const answer = await command.run(call);
    if (answer) await this.say(answer.messages);
  }

  async #expandDash(args: string[], { name, many }: Operand) {
    if (this.mode !== "single-shot")
      throw new Failure("syntax", csmcliMessages.dashNotSingleShot());
    const given: string[][] = [];
    for await (const line of this.terminal.lines()) {
      // Where only one argument is possible, its blanks need no quotation marks.
      given.push(many || /^\s*(["']|$)/.test(line) ? splitWords(line) : [line.trim()]);
    }
    // No arguments would mean "all of them" to some commands.
    if (given.flat().length === 0) throw new Failure("syntax", csmcliMessages.emptyInput(name));
    return args.flatMap((arg) => (arg === "-" ? given.splice(0).flat() : arg));
  }

  async #each<Result>(args: string[], work: (arg: string) => Promise<Result>) {
    const results: Result[] = [];
    for (const arg of args) {
      try {
        results.push(await work(arg));
      } catch (error) {
        const failure = this.connection.explain(error);
        if (failure.kind !== "application") throw failure;
        this.#report(failure);
      }
    }
    return results;
  }

  async #confirm(question: string | Message) {
    const prompt = `${typeof question === "string" ? plain(question) : lineOf(question)} [y/n]:`;
    for (;;) {
      const answer = (await this.terminal.ask(prompt))?.trim().toLowerCase();
      if (answer === "y" || answer === "yes") return;
      if (answer === "n" || answer === "no") {
        throw new Failure("application", csmcliMessages.declined());
      }
      // Only a person is asked again: a later line of piped input was not meant for this question.
      if (answer === undefined || !this.terminal.isAttended) {
        throw new Failure("application", csmcliMessages.unanswered());
      }
    }
  }
}
