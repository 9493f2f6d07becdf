import { familyOf, type Family, type SystemId } from "@/server/domain/ids";
import { driverMessages } from "@/server/domain/messages/drivers";
import type { SystemInfo } from "@/server/domain/storage";
import { ArrayError, type Directory } from "./contract";

/** The registered system that calls itself `nativeId`, if there is one. */
export const peerWith = (directory: Directory, family: Family, nativeId: string): SystemId | null =>
  [...directory.values()].find((one) => one.nativeId === nativeId && familyOf(one.id) === family)
    ?.id ?? null;

export function registered(directory: Directory, id: SystemId): SystemInfo {
  const info = directory.get(id);
  if (!info) throw new ArrayError("refused", driverMessages.notRegistered(id));
  return info;
}
