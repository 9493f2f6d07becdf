import { z } from "zod";
import { selection } from "@/server/domain/copy-sets/match";
import { rowChoice } from "@/server/domain/copy-sets/report";
import { MAX_ROWS } from "@/server/domain/csv/limits";
import { searchText, sortedPaging } from "@/server/domain/paging";
import { ROLES } from "@/server/domain/roles";
import { addCopySets, matchCopySets } from "@/server/services/copy-sets/add";
import { checkImport, exportCopySets, importCopySets } from "@/server/services/copy-sets/files";
import { listCopySets } from "@/server/services/copy-sets/list";
import { removeCopySets } from "@/server/services/copy-sets/remove";
import { procedure, router } from "./base";
import { file, inBase64 } from "./files";
import { slicedList } from "./lists";

const session = z.string().min(1).max(250);
const volume = z.string().max(250);
const inOrder = z.boolean().optional();

const importing = rowChoice.extend({ session, file });

const adding = rowChoice
  .extend({
    session,
    copySets: slicedList(z.partialRecord(z.enum(ROLES), volume), 1, MAX_ROWS).optional(),
    selection: selection.optional(),
    inOrder,
    except: slicedList(volume, 0, MAX_ROWS).optional(),
    check: z.boolean().default(false),
  })
  .transform(({ copySets, selection, inOrder, except, ...rest }, { issues }) => {
    if (copySets && !selection && !except && !inOrder) return { ...rest, copySets };
    if (selection && !copySets) return { ...rest, selection, inOrder, except };
    const message = "Give either copySets, or a selection with any exceptions.";
    issues.push({ code: "custom", input: undefined, message });
    return z.NEVER;
  });

export const copySetsRouter = router({
  list: procedure.view
    .input(
      sortedPaging([...ROLES, "size"]).extend({
        session,
        h1: volume.optional(),
        search: searchText,
      }),
    )
    .query(({ ctx, input }) => listCopySets(ctx, input)),

  match: procedure.operate
    .input(rowChoice.extend({ session, selection, inOrder }))
    .query(({ ctx, input }) => matchCopySets(ctx, input)),

  add: procedure.operate.input(adding).mutation(({ ctx, input }) => addCopySets(ctx, input)),

  /** It changes nothing, and is a mutation only because a file needs a request body. */
  checkImport: procedure.operate
    .input(importing)
    .mutation(({ ctx, input }) => checkImport(ctx, input)),

  import: procedure.operate
    .input(importing)
    .mutation(({ ctx, input }) => importCopySets(ctx, input)),

  export: procedure.view
    .input(z.object({ session }))
    .query(async ({ ctx, input }) => inBase64(await exportCopySets(ctx, input))),

  remove: procedure.operate
    .input(
      z.object({
        session,
        h1s: slicedList(volume, 1, MAX_ROWS),
        force: z.boolean().default(false),
        keepOnHardware: z.boolean().default(false),
      }),
    )
    .mutation(({ ctx, input }) => removeCopySets(ctx, input)),
});
