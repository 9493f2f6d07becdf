import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { Failure } from "./failure";
import { readLines } from "./files";
import { parsed, PORT, text, toggle, type FlagValues } from "./flags";

export const PROGRAM_FLAGS = {
  server: text("host", "The server's name or address. The default is localhost."),
  port: parsed("number", "Its HTTPS port. The default is 9559.", PORT),
  username: text("name", "The user to sign in as."),
  password: text("password", "Other users can see this flag: prefer LOCKSTEP_PASSWORD."),
  code: text(
    "code",
    "From your authenticator, or a recovery code. A script should use LOCKSTEP_TOKEN.",
  ),
  noinfo: toggle("Leave out the banner of interactive mode."),
  script: text("file", "Run the commands in a file, and stop at the first that fails."),
};

export interface Environment {
  env: Record<string, string | undefined>;
  home: string;
}

export interface Settings {
  server: string;
  port: number;
  caFile: string | undefined;
  username: string | undefined;
  password: string | undefined;
  code: string | undefined;
  /** An API token, in place of all three. */
  apiToken: string | undefined;
  authFile: string;
  /** The password or the token came from `authFile`. */
  isFromAuthFile: boolean;
  historyFile: string;
}

const unescape = (value: string) =>
  value.replace(/\\(?:u([0-9a-f]{4})|(.))/gi, (_all, code?: string, character?: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (character ?? ""),
  );

/** Java keeps quotation marks, which can be meant only in a password. */
const unquoted = (key: string, value: string) =>
  key === "password" ? value : value.trim().replace(/^(["'])(.*)\1$/, "$2");

/** A Java properties file. A key with no value, as in TPC-R's template, counts as absent. */
async function readProperties(path: string): Promise<Partial<Record<string, string>>> {
  const lines = existsSync(path) ? await readLines(path) : [];
  return Object.fromEntries(
    lines.flatMap((line) => {
      const [, name = "", given = ""] = /^\s*([\w.]+)\s*[=:]\s*(.*)$/s.exec(line) ?? [];
      const key = name.toLowerCase();
      const value = unescape(unquoted(key, given));
      return value ? [[key, value]] : [];
    }),
  );
}

/** Flags come first, then the environment, then the files in ~/tpcr-cli. */
export async function readSettings(
  flags: FlagValues<typeof PROGRAM_FLAGS>,
  { env, home }: Environment,
): Promise<Settings> {
  const serverFile = join(home, "tpcr-cli", "repcli.properties");
  const authFile = join(home, "tpcr-cli", "tpcrcli-auth.properties");
  const stored = await readProperties(serverFile);
  const auth = await readProperties(authFile);

  const storedPort = stored.port ?? "9559";
  const port = flags.port ?? PORT.parse(storedPort);
  if (!port) {
    const said = csmcliMessages.badSetting(`The port in ${serverFile}`, storedPort, PORT.expected);
    throw new Failure("syntax", said);
  }

  const storedUser = auth.username;
  const username = flags.username ?? storedUser;
  const given = flags.password ?? (env.LOCKSTEP_PASSWORD || undefined);
  const isStoredUser = username?.toLowerCase() === storedUser?.toLowerCase();
  const password = given ?? (isStoredUser ? auth.password : undefined);
  // Whoever names a user means that user, and not the owner of a token that is lying about.
  const givenToken =
    flags.username === undefined ? env.LOCKSTEP_TOKEN?.trim() || undefined : undefined;
  const storedToken = isStoredUser && password === undefined ? auth.token : undefined;
  return {
    server: (flags.server ?? stored.server ?? "localhost").replace(/^\[(.*)\]$/, "$1"),
    port,
    caFile: env.LOCKSTEP_CA_FILE || (stored.cafile && resolve(dirname(serverFile), stored.cafile)),
    username,
    password,
    code: flags.code,
    apiToken: givenToken ?? storedToken,
    authFile,
    isFromAuthFile: !givenToken && (storedToken !== undefined || password !== given),
    historyFile: join(home, "tpcr-cli", "history"),
  };
}
