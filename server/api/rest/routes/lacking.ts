/** What later releases of CSM have, and Lockstep has not. Ansible's fact gathering reads the lists. */
import { z } from "zod";
import { action, listing, parametersOf, reading } from "@/server/api/rest/route";
import type { Address, Route } from "@/server/api/rest/route";
import type { Permission } from "@/server/domain/access";
import { restMessages } from "@/server/domain/messages/rest";
import { getSession } from "@/server/services/sessions/listings";

/** What it is called, and what to do without it. */
type Feature = [name: string, instead: string];

const SAFEGUARDED: Feature = ["Safeguarded Copy", "Use a FlashCopy or Snapshot session."];
const SNAPSHOTS: Feature = ["Storage Virtualize snapshots", "Use a FlashCopy session."];
const VOLUME_GROUPS: Feature = ["sessions by volume group", "Create a session, and add copy sets."];
const SIZER: Feature = ["ESE sizer", "Use the array's own performance data."];
const MAPPING: Feature = ["host mapping", "Map volumes with the array's own tools."];
const BY_WWN: Feature = ["search by WWN", "List a system's volumes."];
const PROPERTIES: Feature = ["properties files", "Use the flags of lockstep serve."];

const anyText = (names: string[]) => Object.fromEntries(names.map((name) => [name, z.string()]));

const empty = (address: Address, [feature]: Feature) =>
  listing(address, {
    summary: `Empty: no ${feature}.`,
    needs: "view",
    fields: anyText(parametersOf(address)),
    async run(context, { name }) {
      if (name !== undefined) await getSession(context, { name });
      return [];
    },
  });

function refused(address: Address, needs: Permission, [feature, instead]: Feature): Route {
  const run = (): never => {
    throw restMessages.lacking(feature, instead);
  };
  const fields = anyText(parametersOf(address));
  const definition = { summary: `Refused: no ${feature}.`, needs, stores: false, fields, run };
  const route = (address.startsWith("GET") ? reading : action)(address, definition);
  // The feature is the fault, so it is named whatever fields were sent.
  return { ...route, run };
}

export const lackingRoutes = [
  empty("GET /sessions/{name}/recoveredbackups", SAFEGUARDED),
  refused("GET /sessions/{name}/recoveredbackups/{backup}", "view", SAFEGUARDED),
  refused("GET /sessions/{name}/backups/{role}/{backup}", "view", SAFEGUARDED),
  refused("POST /sessions/{name}/backups/{role}/{backup}", "operate", SAFEGUARDED),
  empty("GET /sessions/{name}/clones", SNAPSHOTS),
  empty("GET /sessions/{name}/clonesBySnapshotName/{snapshot}", SNAPSHOTS),
  refused("GET /sessions/{name}/snapshotsByName/{role}/{snapshot}", "view", SNAPSHOTS),
  refused("PUT /sessions/byvolgroup", "operate", VOLUME_GROUPS),
  refused("PUT /sessions/{name}/exporteseboxhistory", "view", SIZER),
  refused("PUT /sessions/{name}/exportesevolumehistory", "view", SIZER),
  empty("GET /storagedevices/volumes/volwwn/{wwn}", BY_WWN),
  empty("GET /storagedevices/svchost/{id}", MAPPING),
  refused("PUT /storagedevices/mapvolstohost", "administer", MAPPING),
  refused("PUT /storagedevices/unmapvolstohost", "administer", MAPPING),
  refused("PUT /system/properties/{file}/{property}/{value}", "administer", PROPERTIES),
];
