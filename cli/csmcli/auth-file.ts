/** Where TPC-R encrypts the password in tpcrcli-auth.properties, csmcli puts an API token. */
import { randomBytes } from "node:crypto";
import { open, realpath, rename, rm } from "node:fs/promises";
import { hostname } from "node:os";
import type { Api } from "./connection";
import { causeOf, fileFailure } from "./failure";
import { readLines } from "./files";

const CREDENTIAL = /^\s*((password|token)\s*[=:]|# API token )/i;

/** Answers the token's name. On any failure the file is as it was, and no token is left behind. */
export async function replacePassword(api: Api, authFile: string): Promise<string> {
  const unique = randomBytes(3).toString("hex");
  const name = `csmcli-${hostname().replace(/[^\w.-]/g, "")}-${unique}`;
  const unwritable = (error: unknown) => {
    throw fileFailure(authFile, "written", causeOf(error));
  };

  // A link is followed, or the password would stay in the file that it points to.
  const path = await realpath(authFile);
  const kept = (await readLines(path)).filter((line) => !CREDENTIAL.test(line)).join("\n");
  const draftPath = `${path}.${unique}`;
  const draft = await open(draftPath, "wx", 0o600).catch(unwritable);
  try {
    const { token } = await api.account.tokens.create.mutate({ name });
    try {
      await draft.writeFile(`${kept.trimEnd()}\n# API token ${name}\ntoken=${token}\n`);
      await draft.sync();
      await draft.close();
      await rename(draftPath, path);
    } catch (error) {
      await api.account.tokens.revoke.mutate({ name });
      unwritable(error);
    }
    return name;
  } finally {
    await draft.close();
    await rm(draftPath, { force: true });
  }
}
