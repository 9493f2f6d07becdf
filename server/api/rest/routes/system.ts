import { hostname } from "node:os";
import { version } from "@/package.json";
import { optional, whole } from "@/server/api/rest/fields";
import { action, download, listing, reading } from "@/server/api/rest/route";
import { roleOrderOf, shortNameOf } from "@/server/api/rest/session-types";
import { allSystems } from "@/server/api/rest/systems";
import { downloadPath, type ShelfName } from "@/server/domain/operations";
import { MAX_PAGE_ROWS } from "@/server/domain/paging";
import { listBackups, makeBackup } from "@/server/services/backups/backups";
import type { Outcome, ServiceContext } from "@/server/services/context";
import { listEvents } from "@/server/services/events/list-events";
import * as support from "@/server/services/operations/support";
import { sessionInput } from "@/server/services/sessions/inputs";
import { listTypes } from "@/server/services/sessions/listings";
import { listVolumes } from "@/server/services/storage/volumes";

const USUAL_EVENTS = 100;

interface Shelved {
  what: string;
  shelf: ShelfName;
  /** A log package is made on a standby too. */
  stores: boolean;
  list: (
    context: ServiceContext,
  ) => Promise<{ rows: { name: string; madeAt: number; bytes: number }[] }>;
  make: (context: ServiceContext) => Promise<Outcome & { name: string }>;
}

const fileRoutes = (path: string, ending: string, { what, shelf, stores, list, make }: Shelved) => [
  listing(`GET /${path}`, {
    summary: `The ${what}s on the server.`,
    needs: "administer",
    run: async (context) =>
      (await list(context)).rows.map(({ name, madeAt, bytes }) => {
        return { name, timestamp: madeAt, sizebytes: bytes, url: downloadPath(shelf, name) };
      }),
  }),
  action(`PUT /${path}`, {
    summary: `Make a ${what}.`,
    needs: "administer",
    stores,
    async run(context) {
      const { name, messages } = await make(context);
      return { messages, more: { filename: name } };
    },
  }),
  download(`GET /${path}/${ending}`, {
    summary: `Make a ${what}, and download it. It is a gzip file.`,
    needs: "administer",
    stores,
    async run(context) {
      const { name } = await make(context);
      return { name, content: (await support.download(context, { shelf, name })).open() };
    },
  }),
];

async function countVolumes(context: ServiceContext) {
  const systems = [];
  for (const { id: system, volumeCount } of await allSystems(context)) {
    const query = { system, inSession: true, offset: 0, limit: 1, descending: false };
    const { total } = await listVolumes(context, query);
    systems.push({ deviceid: system, volumes: volumeCount, volumesinsessions: total });
  }
  return {
    volumes: systems.reduce((sum, one) => sum + one.volumes, 0),
    volumesinsessions: systems.reduce((sum, one) => sum + one.volumesinsessions, 0),
    systems,
  };
}

export const systemRoutes = [
  reading("GET /system/version", {
    summary: "Lockstep's version.",
    needs: "view",
    run: () => ({ product: "Lockstep", version, hostname: hostname() }),
  }),
  listing("GET /system/sessiontypes", {
    summary: "The session types. A `shortname` is the `type` of a new session.",
    needs: "view",
    run: () =>
      listTypes().map((type) => ({
        shortname: shortNameOf(type.code),
        rulesname: type.name,
        description: type.summary,
        devicetypes: type.deviceTypes,
        roles: roleOrderOf(type),
      })),
  }),
  listing("GET /system/logevents", {
    summary: `The newest events: ${USUAL_EVENTS}, or a \`count\` of up to ${MAX_PAGE_ROWS}.`,
    needs: "view",
    fields: {
      count: optional(whole(1, MAX_PAGE_ROWS)),
      session: optional(sessionInput.shape.name),
    },
    async run(context, { count: limit = USUAL_EVENTS, session }) {
      const { rows } = await listEvents(context, { offset: 0, limit, descending: true, session });
      return rows.map(({ id, at, messageId, text, user, session }) => {
        return { id, timestamp: at, msg: messageId, msgTranslated: text, user, session };
      });
    },
  }),
  reading("GET /system/volcounts", {
    summary: "How many volumes each system has, and how many of them are in sessions.",
    needs: "view",
    run: countVolumes,
  }),
  ...fileRoutes("system/logpackages", "synchronous/download", {
    what: "log package",
    shelf: "diagnostics",
    stores: false,
    list: support.listDiagnostics,
    make: support.makeLogPackage,
  }),
  ...fileRoutes("system/backupserver", "download", {
    what: "backup",
    shelf: "backups",
    stores: true,
    list: listBackups,
    make: makeBackup,
  }),
];
