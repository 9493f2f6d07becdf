/** Knowing a system by its host key or certificate, before it is told any secret. */
import { hash } from "node:crypto";
import { driverMessages } from "@/server/domain/messages/drivers";
import { addressText } from "@/server/domain/servers";
import type { ConnectionSettings, Endpoint, Identity } from "@/server/domain/storage";
import { ArrayError } from "./contract";
import type { OpenLink } from "./link";
import { deadline } from "./waiting";

const IDENTIFY_MS = 10_000;

/** A transport. It shows `vet` who answers, and if that objects, fails with the objection. */
export type Dial<Request, Reply> = (
  vet: (identity: Identity, endpoint: Endpoint) => ArrayError | null,
) => OpenLink<Request, Reply>;

export const fingerprintOf = (bytes: Buffer) =>
  `SHA256:${hash("sha256", bytes, "base64").replace(/=+$/, "")}`;

const stranger = ({ kind, fingerprint }: Identity, endpoint: Endpoint) =>
  new ArrayError(
    "unreachable",
    driverMessages.identityChanged(addressText(endpoint), kind, fingerprint),
  );

export const pinned = <Request, Reply>(dial: Dial<Request, Reply>, settings: ConnectionSettings) =>
  dial((identity, endpoint) =>
    identity.fingerprint === settings.fingerprint ? null : stranger(identity, endpoint),
  );

/** Dials with no credentials, and hangs up once the system has shown who it is. */
export async function identify<Request, Reply>(
  dial: Dial<Request, Reply>,
  address: Pick<Endpoint, "host" | "port">,
): Promise<Identity> {
  const attempt = new AbortController();
  const cancel = deadline(IDENTIFY_MS, () => attempt.abort());
  let shown: Identity | undefined;
  const open = dial((identity, endpoint) => stranger((shown = identity), endpoint));
  const failure: unknown = await open({ ...address, username: "", password: "" }, attempt.signal)
    .catch((error: unknown) => error)
    .finally(cancel);
  if (shown) return shown;
  if (!attempt.signal.aborted) throw failure;
  const place = `system at ${addressText(address)}`;
  throw new ArrayError("unreachable", driverMessages.hung(place, IDENTIFY_MS));
}
