import { isTRPCClientError, type TRPCClient } from "@trpc/client";
import type { AppRouter } from "@/server/api/trpc/router";
import { totpMessages } from "@/server/domain/messages/credentials";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { clientOver } from "./client";
import { causeOf, Failure, type FailureKind } from "./failure";
import type { Settings } from "./settings";
import { lineOf } from "./shell";
import type { Terminal } from "./terminal";
import { Transport, type Call } from "./transport";

export type Api = TRPCClient<AppRouter>;

interface Credentials {
  username: string;
  password: string;
}

/** The server's API, for one user. It signs in at the first call, and again if that sign-in ends. */
export class Connection {
  readonly api = clientOver((call) => this.#sendSignedIn(call));
  readonly #direct = clientOver((call) => this.#transport.send({ ...call, token: this.#token }));
  readonly #transport: Transport;
  #credentials: Credentials | undefined;
  #signingIn: Promise<unknown> | undefined;
  #isPasswordInFile: boolean;
  #token: string | undefined;
  #code: string | undefined;

  constructor(
    readonly settings: Settings,
    private readonly terminal: Terminal,
  ) {
    this.#transport = new Transport(settings);
    this.#code = settings.code;
    this.#isPasswordInFile = settings.isFromAuthFile;
  }

  async signIn() {
    if (this.settings.apiToken) return this.api.auth.touch.mutate();
    const credentials = (this.#credentials ??= await this.#gatherCredentials());
    const issue = (code?: string) => this.#direct.auth.issueToken.mutate({ ...credentials, code });
    const given = this.#code;
    [this.#token, this.#code] = [undefined, undefined];
    const { token, user } = await issue(given).catch(async (error: unknown) => {
      if (this.explain(error).said.id !== totpMessages.codeNeeded().id) throw error;
      return issue(await this.#askForCode());
    });
    this.#token = token;
    if (this.#isPasswordInFile) await this.#replacePassword();
    return user;
  }

  /** A connection to another server, as the same user unless `credentials` name another. */
  alsoTo(address: Pick<Settings, "server" | "port">, credentials?: Credentials): Connection {
    const apiToken = credentials ? undefined : this.settings.apiToken;
    const settings = { ...this.settings, ...address, apiToken, isFromAuthFile: false };
    const other = new Connection(settings, this.terminal);
    other.#credentials = credentials ?? this.#credentials;
    return other;
  }

  async close() {
    // A token that cannot be handed back expires by itself.
    if (this.#token) await this.#direct.auth.signOut.mutate().catch(() => undefined);
    this.#transport.close();
  }

  /** Any error as a message and an exit code. */
  explain(error: unknown): Failure {
    if (error instanceof Failure) return error;
    if (!isTRPCClientError<AppRouter>(error)) {
      return new Failure("application", csmcliMessages.unexpected(causeOf(error)));
    }
    if (!error.data?.messageId) {
      const isOurs = error.cause instanceof Failure || isTRPCClientError(error.cause);
      return isOurs ? this.explain(error.cause) : this.#transport.notLockstep();
    }
    const kind = KINDS[error.data.code] ?? "application";
    const hint = kind === "authentication" ? this.#authFileHint() : "";
    return new Failure(kind, { id: error.data.messageId, text: error.message + hint });
  }

  #authFileHint() {
    const { isFromAuthFile, authFile, apiToken, password } = this.settings;
    if (!isFromAuthFile) return "";
    if (!apiToken && /^(["']).*\1$/.test(password ?? "")) {
      return ` The password came from ${authFile}, where quotation marks count as part of it.`;
    }
    return apiToken
      ? ` The token came from ${authFile}. Put password= there again for a new one.`
      : ` The password came from ${authFile}. If TPC-R encrypted it, enter it there again.`;
  }

  /** Its message goes to standard error, where it cannot spoil a listing that a script reads. */
  async #replacePassword() {
    const { authFile } = this.settings;
    this.#isPasswordInFile = false;
    const { replacePassword } = await import("./auth-file");
    const said = await replacePassword(this.#direct, authFile).then(
      (name) => csmcliMessages.passwordReplaced(authFile, name),
      (error: unknown) => csmcliMessages.passwordKept(authFile, this.explain(error).said.text),
    );
    this.terminal.printError(lineOf(said));
  }

  async #sendSignedIn(call: Omit<Call, "token">) {
    const { apiToken } = this.settings;
    if (apiToken) return this.#transport.send({ ...call, token: apiToken });
    if (this.#token) {
      const answer = await this.#transport.send({ ...call, token: this.#token });
      // A call that was turned away for its token did nothing, so it is safe to send again.
      if (answer.status !== 401) return answer;
    }
    // Calls that are made together share one sign-in, and so one prompt.
    await (this.#signingIn ??= this.signIn().finally(() => (this.#signingIn = undefined)));
    return this.#transport.send({ ...call, token: this.#token });
  }

  async #askForCode() {
    const { terminal } = this;
    const typed = terminal.isAttended && (await terminal.ask("Code: ", { secret: true }));
    if (typed) return typed;
    throw new Failure("authentication", totpMessages.noCodeGiven());
  }

  async #gatherCredentials() {
    const { settings, terminal } = this;
    // Piped input holds commands and answers, which must never be sent as a password.
    const ask = async (prompt: string, secret: boolean, what: string, flag: string) => {
      const typed = terminal.isAttended && (await terminal.ask(prompt, { secret }));
      if (typed) return typed;
      const said = csmcliMessages.noCredentials(what, flag, settings.authFile);
      throw new Failure("authentication", said);
    };
    const username =
      settings.username || (await ask("User name: ", false, "user name", "-username"));
    const password =
      settings.password || (await ask("Password: ", true, "password", "LOCKSTEP_PASSWORD"));
    return { username, password };
  }
}

const KINDS: Partial<Record<string, FailureKind>> = {
  UNAUTHORIZED: "authentication",
  TOO_MANY_REQUESTS: "authentication",
  INTERNAL_SERVER_ERROR: "server",
};
