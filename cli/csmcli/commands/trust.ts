/** Host keys, certificates and private keys, for the commands that add or change a system. */
import type { Call } from "@/cli/csmcli/command";
import { readBytes, textIn } from "@/cli/csmcli/files";
import { parsed } from "@/cli/csmcli/flags";
import { FINGERPRINT_FORM, hexFingerprint, parseFingerprint } from "@/server/domain/connections";
import { isEncryptedKey, MAX_KEY_FILE_BYTES } from "@/server/domain/connections";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import type { Identity } from "@/server/domain/storage";
import { askSecret } from "./prompts";

export const fingerprintFlag = (help: string) =>
  parsed("SHA256:digest", help, { expected: FINGERPRINT_FORM, parse: parseFingerprint });

type Asking = Pick<Call, "shell" | "quiet" | "confirm">;

/** -quiet does not answer this question: only a person can compare a fingerprint. */
export const canAsk = ({ shell, quiet }: Asking) => shell.terminal.isAttended && !quiet;

/** Answers the fingerprint, once the person at the terminal has said yes to it. */
export async function confirmIdentity({ confirm }: Asking, opening: string, shown: Identity) {
  const { kind, fingerprint, description } = shown;
  const inHex = kind === "certificate" ? `, or ${hexFingerprint(fingerprint)}` : "";
  await confirm(
    `${opening} ${kind} ${fingerprint}${inHex} (${description}). Is it the system's own?`,
  );
  return fingerprint;
}

/** Asks for a passphrase only if the key has one. */
export async function keyFrom(call: Pick<Call, "shell">, path: string) {
  const bytes = await readBytes(path, MAX_KEY_FILE_BYTES);
  const keyFile = bytes.toString("base64");
  if (!isEncryptedKey(textIn(bytes))) return { keyFile };
  const password = await askSecret(
    call,
    `the passphrase of ${path}`,
    csmcliMessages.noPassword(path),
  );
  return { keyFile, password };
}
