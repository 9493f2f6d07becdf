import { hash, randomBytes } from "node:crypto";
import { Secret, TOTP } from "otpauth";
import { totpMessages } from "@/server/domain/messages/credentials";
import type { Services } from "@/server/services/context";
import { inAnOutage } from "@/server/store/faults";

const STEP_MS = 30_000;
const RECOVERY_CODES = 10;

const bare = (code: string) => code.replace(/[\s-]/g, "").toLowerCase();

export const newTotpSecret = () => new Secret({ size: 20 }).base32;

/** SHA-1, six digits and 30 seconds: the only settings that every authenticator follows. */
export const totpUri = (secret: string, label: string) =>
  new TOTP({ issuer: "Lockstep", label, secret }).toString();

/** The 30-second step that a code belongs to, if that is the present one or a neighbour. */
export function stepOf(secret: string | undefined, code: string): number | undefined {
  const [token, timestamp] = [bare(code), Date.now()];
  if (secret === undefined || !/^\d{6}$/.test(token)) return undefined;
  const delta = new TOTP({ secret }).validate({ token, timestamp, window: 1 });
  return delta === null ? undefined : Math.floor(timestamp / STEP_MS) + delta;
}

/** Each has 80 random bits, which is why a quick hash is enough. */
export const newRecoveryCodes = () =>
  Array.from({ length: RECOVERY_CODES }, () =>
    randomBytes(10)
      .toString("hex")
      .replace(/.{5}(?=.)/g, "$&-"),
  );

export const recoveryHash = (code: string) => hash("sha256", bare(code));

/** Whether the user needs no code, or gave a right one. A right one is used up. */
export async function passesTotp(
  { db, secrets, events, duty, passingLogins }: Services,
  { key: userKey, name }: { key: string; name: string },
  code: string | undefined,
  address: string,
): Promise<boolean> {
  const authenticator = await db.authenticator.findUnique({ where: { userKey } });
  if (!authenticator?.confirmed) return true;
  if (!code) throw totpMessages.codeNeeded();

  const step = stepOf(secrets.unseal(authenticator.secret), code);
  const mark = `${userKey} ${step ?? recoveryHash(code)}`;
  if (passingLogins.isSpent(mark)) return false;
  const recoveryCode = { userKey, hash: recoveryHash(code) };

  const spendInMemory = async () => {
    const isRight =
      step === undefined
        ? (await db.recoveryCode.count({ where: recoveryCode })) > 0
        : step > authenticator.lastStep;
    return isRight && passingLogins.spend(mark);
  };
  const spendInStore = async () => {
    if (step !== undefined) {
      const where = { userKey, lastStep: { lt: step } };
      return (await db.authenticator.updateMany({ where, data: { lastStep: step } })).count > 0;
    }
    if ((await db.recoveryCode.deleteMany({ where: recoveryCode })).count === 0) return false;
    const left = await db.recoveryCode.count({ where: { userKey } });
    const message = totpMessages.recoveryCodeUsed(name, left);
    await events.record({ message, user: name, address });
    return true;
  };
  return duty.isActive ? spendInStore().catch(inAnOutage(spendInMemory)) : spendInMemory();
}
