import { z } from "zod";
import { bodyLimit } from "@/server/api/http/body";
import { flag, list, optional, table } from "@/server/api/rest/fields";
import { action, download, listing } from "@/server/api/rest/route";
import { ALL, everyRow } from "@/server/api/rest/rows";
import { roleOrderOf } from "@/server/api/rest/session-types";
import { volume } from "@/server/api/rest/shapes";
import { rowChoice } from "@/server/domain/copy-sets/report";
import { MAX_FILE_BYTES, MAX_ROWS } from "@/server/domain/csv/limits";
import { restMessages } from "@/server/domain/messages/rest";
import { ROLES, type Role } from "@/server/domain/roles";
import { count } from "@/server/domain/words";
import type { Work } from "@/server/domain/work";
import type { ServiceContext } from "@/server/services/context";
import { addCopySets } from "@/server/services/copy-sets/add";
import { exportCopySets } from "@/server/services/copy-sets/files";
import { inSlices } from "@/server/services/in-slices";
import { listCopySets } from "@/server/services/copy-sets/list";
import { removeCopySets } from "@/server/services/copy-sets/remove";
import { sessionInput } from "@/server/services/sessions/inputs";
import { getSession } from "@/server/services/sessions/listings";
import { listVolumes } from "@/server/services/storage/volumes";

const { name } = sessionInput.shape;

const limit = bodyLimit(MAX_FILE_BYTES);

const isSome = (items: unknown[]) => items.length > 0;
const NONE = "Give at least one copy set.";

const roleOrder = list(ROLES.length)
  .transform((roles) => roles.map((role) => role.trim().toUpperCase()))
  .pipe(z.array(z.enum(ROLES)))
  .refine((roles) => new Set(roles).size === roles.length, "Name each role once.");

async function factsOf(context: ServiceContext, all: string[]) {
  const volumes = await everyRow(async (page) => {
    const ids = all.slice(page.offset, page.offset + page.limit);
    const { rows } = await listVolumes(context, { ...page, offset: 0, ids });
    return { rows, total: all.length };
  });
  return new Map(volumes.map((facts) => [facts.id, facts]));
}

function* byRole(rows: string[][], order: Role[]): Work<Partial<Record<Role, string>>[]> {
  const copySets = [];
  for (const [index, volumes] of rows.entries()) {
    if (volumes.length !== order.length) {
      throw restMessages.wrongWidth(index + 1, count(volumes.length, "volume"), order);
    }
    copySets.push(Object.fromEntries(order.map((role, at) => [role, volumes[at]])));
    yield;
  }
  return copySets;
}

export const copySetRoutes = [
  listing("GET /sessions/{name}/copysets", {
    summary: "Its copy sets, each with a `volumelist` in the order of the roles.",
    needs: "view",
    fields: { name },
    async run(context, { name: session }) {
      const { rows, roles } = await listCopySets(context, { ...ALL, session });
      const ids = rows.flatMap(({ volumes }) => Object.values(volumes));
      const [facts, order] = [await factsOf(context, ids), roleOrderOf({ roles })];
      return rows.map(({ h1, volumes }) => ({
        copysetid: h1,
        volumelist: order.map((role) => {
          const id = volumes[role] ?? "";
          return { role, ...volume(id, facts.get(id)) };
        }),
      }));
    },
  }),
  action("POST /sessions/{name}/copysets", {
    summary: "Add copy sets. The valid ones are added even if others are refused.",
    needs: "operate",
    limit,
    fields: {
      name,
      copysets: table(MAX_ROWS, ROLES.length).refine(isSome, NONE),
      roleOrder: optional(roleOrder),
    },
    async run(context, { name, copysets, roleOrder: given }) {
      const { sites } = await getSession(context, { name });
      const order = given?.length ? given : sites.flatMap(({ roles }) => roles);
      const copySets = await inSlices(byRole(copysets, order));
      const troubled = rowChoice.parse({ verdicts: ["refused", "warning"] });
      const report = await addCopySets(context, { ...troubled, session: name, copySets });
      const causes = report.rows.flatMap(({ line, messages }) =>
        messages.map(({ id, text }) => ({ id, text: `Copy set ${line}: ${text}` })),
      );
      const more = { added: report.added, refused: report.counts.refused };
      return { messages: [...report.messages, ...causes], more };
    },
  }),
  action("DELETE /sessions/{name}/{force}/{soft}/copysets", {
    summary:
      "Remove copy sets, given by their H1 volumes. `soft` leaves their pairs on the arrays.",
    needs: "operate",
    limit,
    fields: { name, force: flag, soft: flag, copysets: list(MAX_ROWS).refine(isSome, NONE) },
    run: (context, { name: session, force, soft: keepOnHardware, copysets: h1s }) =>
      removeCopySets(context, { session, h1s, force, keepOnHardware }),
  }),
  download("GET /sessions/{name}/copysets/download", {
    summary: "Its copy sets, as a CSV file.",
    needs: "view",
    fields: { name },
    async run(context, { name: session }) {
      const { fileName, file } = await exportCopySets(context, { session });
      return { name: fileName, content: file };
    },
  }),
];
