import { listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export const restMessages = {
  emailIs: message("IWNL5200I", (state: "on" | "off") => `Email alerts are ${state}.`),
  taskStarted: message("IWNR2211I", (id: number) => `Task ${id} has started.`),
  taskFinished: message("IWNR2212I", (id: number) => `Task ${id} has finished.`),

  // Clients take a warning for success, and a playbook would go on as if the work were done.
  /**
   * @cause Dual control holds a REST call until a second person approves it. Nothing has been done.
   * @remedy Have somebody approve the request that it names, which carries it out.
   */
  awaitingApproval: refusal("IWNL5220E", "conflict", (notice: string) => notice),
  // The path is not quoted, since one route has a password in it.
  noSuchRoute: refusal(
    "IWNL5221E",
    "not-found",
    (method: string) =>
      `The REST API has no ${method} route at this path. See /CSM/web/openapi.json.`,
  ),
  /** @remedy Do as it suggests. */
  lacking: refusal(
    "IWNL5222E",
    "invalid",
    (feature: string, instead: string) => `Lockstep does not have ${feature}. ${instead}`,
  ),
  reservedName: refusal(
    "IWNL5223E",
    "invalid",
    (name: string) =>
      `/sessions/${name} is a route of the REST API, which could not reach a session of that name. Choose another.`,
  ),
  wrongWidth: refusal(
    "IWNL5224E",
    "invalid",
    (row: number, volumes: string, roles: readonly string[]) =>
      `Copy set ${row} has ${volumes}, but needs one for each of ${roles.join(", ")}. None was added. Correct the list, or give roleOrder.`,
  ),
  ambiguous: refusal(
    "IWNL5225E",
    "invalid",
    (given: string, meanings: string[]) =>
      `${given} could be ${listed(meanings)}. Give one of these.`,
  ),
  noSuchConnection: refusal(
    "IWNL5226E",
    "not-found",
    (name: string) =>
      `No connection is named ${name}. Use a name from /storagedevices/connectioninfo.`,
  ),
  sharedConnection: refusal(
    "IWNL5227E",
    "conflict",
    (system: string, connection: string) =>
      `${system} shares ${connection} with other systems. To remove them all, give that name in place of the system's.`,
  ),
  /** @remedy Give an address and a port that /storagedevices/zoshost lists. */
  noSuchHost: refusal(
    "IWNL5228E",
    "not-found",
    (host: string, port: number) => `No host has been added at ${host}, port ${port}.`,
  ),
  notAnAdministrator: refusal(
    "IWNL5229E",
    "invalid",
    () =>
      "The user name and password in the path are not an administrator's. Give those of one: both servers have the same users.",
  ),
  taskUnfinished: message(
    "IWNL5231E",
    (id: number, run: number, state: string, why: string) =>
      `Task ${id} has not finished: the state of run ${run} is ${state}.${why} See that run in the console.`,
  ),
  pairFromActive: refusal(
    "IWNL5230E",
    "invalid",
    () =>
      "Only the active server can give a standby its key. Send setStandbyServer to the active server, or run csmcli setasstdby.",
  ),
};
