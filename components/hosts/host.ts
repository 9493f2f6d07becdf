import type { Outputs } from "@/server/api/trpc/router";
import type { HostType } from "@/server/domain/hosts";

export type Host = Outputs["hosts"]["list"]["rows"][number];

export const HOST_TYPE_NAMES: Record<HostType, string> = { zos: "z/OS", open: "Open systems" };
