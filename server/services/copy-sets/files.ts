import { readCopySetFile } from "@/server/domain/copy-sets/read-file";
import type { Report, RowChoice } from "@/server/domain/copy-sets/report";
import { writeCopySetFile } from "@/server/domain/copy-sets/write-file";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { goesByName } from "@/server/domain/volume-references";
import { audited, guarded, type Attempt } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { inSlices } from "@/server/services/in-slices";
import { namesIn } from "@/server/services/storage/volume-names";
import { inOrder } from "./list";
import { inTurn, Review } from "./review";

type ImportRequest = RowChoice & { session: string; file: Buffer };

const attempt = (session: string, verb: string): Attempt => ({
  needs: "operate",
  action: `${verb} a file of copy sets for session ${session}`,
  session,
});

async function reviewFile(context: ServiceContext, { session: name, file }: ImportRequest) {
  const session = context.engine.sessions.named(name);
  return Review.of(context, session, await inSlices(readCopySetFile(file, session.type)));
}

export const checkImport = (context: ServiceContext, input: ImportRequest): Promise<Report> =>
  guarded(context, attempt(input.session, "Check"), async () =>
    (await reviewFile(context, input)).preview(input),
  );

export const importCopySets = (context: ServiceContext, input: ImportRequest): Promise<Report> =>
  audited(context, attempt(input.session, "Import"), () =>
    inTurn(context.engine.sessions.named(input.session), async () =>
      (await reviewFile(context, input)).admit(input),
    ),
  );

export async function exportCopySets(context: ServiceContext, input: { session: string }) {
  const session = context.engine.sessions.named(input.session);
  const copySets = inOrder(session);
  const named = copySets
    .filter(({ volumes }) => goesByName(volumes.H1))
    .flatMap(({ volumes }) => Object.values(volumes));
  // A name that has just passed to another volume would make an import choose that one.
  await context.inventory.catchUp(named.length > 0 ? session.systems : []);
  const names = await namesIn(context, session, named);
  const lost = named.filter((id) => !(id in names));
  const text = await inSlices(writeCopySetFile(session, copySets, Date.now(), names));
  return {
    fileName: `${session.name.replace(/[^\p{L}\p{N}_-]+/gu, "_")}.csv`,
    file: Buffer.from(text),
    messages: [
      copySetMessages.exported(session.name, copySets.length),
      ...(lost.length > 0 ? [copySetMessages.exportedLost(lost)] : []),
    ],
  };
}
