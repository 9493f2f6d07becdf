/** For the listings of systems and volumes, which show z/OS connections beside the others. */
import type { Api } from "@/cli/csmcli/connection";
import type { Outputs } from "@/server/api/trpc/router";
import { parseSystemId } from "@/server/domain/ids";

export type ZosConnection = Outputs["hosts"]["storage"]["list"][number];

export const zosConnections = async (api: Api) =>
  (await api.hosts.storage.list.query()).filter(({ isAdded }) => isAdded);

/** The system `given`, if it has a z/OS connection and no other. */
export const zosOnly = async (api: Api, given: string) =>
  (await zosConnections(api)).find(
    ({ id, otherConnection }) => id === parseSystemId(given) && !otherConnection,
  );
