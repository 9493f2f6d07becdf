import { createInterface, type Interface } from "node:readline";
import { Writable, type Readable } from "node:stream";
import { causeOf, codeOf, fileFailure } from "./failure";
import { HISTORY_LINES } from "./history";

export interface Streams {
  stdin: Readable & { isTTY?: boolean };
  stdout: Writable & { isTTY?: boolean; columns?: number };
  stderr: Writable;
}

interface Question {
  /** What is typed is not shown. */
  secret?: boolean;
  /** It is a command: Tab completes it, and the up arrow recalls it. */
  remember?: boolean;
}

/** The standard streams. Input is opened only when a line is needed, so a shell loop keeps its own. */
export class Terminal {
  /** A person can be asked. */
  readonly isAttended: boolean;
  /** Whatever read the output has gone, as `head` does. */
  isOutputClosed = false;
  /** Newest first. Set it before the first question. */
  history: string[] = [];
  complete: ((line: string) => Promise<[string[], string]>) | undefined;

  readonly #streams: Streams;
  /** Where questions go: a person must see them even when the output goes to a file. */
  readonly #screen: Writable;
  readonly #typedAhead: string[] = [];
  #reader: Interface | undefined;
  #isInputEnded = false;
  #asking: (Question & { answer: (line: string | undefined) => void }) | undefined;

  constructor(streams: Streams) {
    const { stdin, stdout, stderr } = (this.#streams = streams);
    this.isAttended = stdin.isTTY === true;
    this.#screen = this.isAttended && !stdout.isTTY ? stderr : stdout;
    // print() hears of these through its own callback.
    stdout.on("error", () => undefined);
  }

  get canPage() {
    return this.isAttended && this.#streams.stdout.isTTY === true;
  }

  /** Resolves once the lines are taken, so that a slow reader holds back a long listing. */
  async print(lines: readonly string[]) {
    if (lines.length === 0 || this.isOutputClosed) return;
    const error = await new Promise((done) =>
      this.#streams.stdout.write(`${lines.join("\n")}\n`, done),
    );
    if (!error) return;
    this.isOutputClosed = true;
    if (codeOf(error) !== "EPIPE") throw fileFailure("Standard output", "written", causeOf(error));
  }

  printError(line: string) {
    this.#streams.stderr.write(`${line}\n`);
  }

  /** The next line of input; undefined at its end, or after Ctrl+C. */
  async ask(prompt: string, question: Question = {}): Promise<string | undefined> {
    const isEchoed = this.isAttended && !question.secret;
    if (this.#typedAhead.length > 0 || this.#isInputEnded) {
      const line = this.#typedAhead.shift();
      if (prompt) this.#screen.write(`${prompt}${isEchoed ? (line ?? "") : ""}\n`);
      return line;
    }

    const reader = this.#open();
    const line = await new Promise<string | undefined>((answer) => {
      this.#asking = { ...question, answer };
      reader.setPrompt(prompt);
      if (isEchoed) reader.prompt(true);
      else this.#screen.write(prompt);
    });
    if (prompt && (!isEchoed || line === undefined)) this.#screen.write("\n");
    return line;
  }

  async *lines(prompt = "") {
    const next = () => this.ask(prompt, { remember: true });
    for (let line = await next(); line !== undefined; line = await next()) {
      yield line.replace(/^\uFEFF/, "");
    }
  }

  close() {
    this.#reader?.close();
  }

  #answer(line: string | undefined) {
    this.#asking?.answer(line);
    this.#asking = undefined;
  }

  #open(): Interface {
    if (this.#reader) return this.#reader;
    const { stdin, stdout } = this.#streams;
    const echo = new Writable({
      write: (chunk: Buffer, _encoding, done) => {
        // What is typed ahead may turn out to be a password, so it shows only once it is asked for.
        if (this.#asking && !this.#asking.secret) this.#screen.write(chunk);
        done();
      },
    });
    Object.defineProperty(echo, "columns", { get: () => stdout.columns });

    const reader = (this.#reader = createInterface({
      input: stdin,
      output: echo,
      terminal: this.isAttended,
      crlfDelay: Infinity,
      history: this.history,
      historySize: HISTORY_LINES,
      completer: (line: string, done: (error: null, found: [string[], string]) => void) => {
        if (!this.#asking?.remember || !this.complete) done(null, [[], line]);
        else void this.complete(line).then((found) => done(null, found));
      },
    }));
    reader.on("line", (line) => (this.#asking ? this.#answer(line) : this.#typedAhead.push(line)));
    reader.on("history", (history) => {
      if (!this.#asking?.remember && history[0] === reader.line) history.shift();
      this.history = history;
    });
    reader.on("close", () => {
      this.#isInputEnded = true;
      this.#answer(undefined);
    });
    reader.on("SIGINT", () => {
      if (!this.#asking) return void process.kill(process.pid, "SIGINT");
      // Drops what was half typed.
      reader.write(null, { ctrl: true, name: "e" });
      reader.write(null, { ctrl: true, name: "u" });
      this.#answer(undefined);
    });
    return reader;
  }
}
