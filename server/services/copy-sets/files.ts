import { readCopySetFile } from "@/server/domain/copy-sets/read-file";
import type { Report, RowChoice } from "@/server/domain/copy-sets/report";
import { writeCopySetFile } from "@/server/domain/copy-sets/write-file";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { audited, guarded, type Attempt } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { inSlices } from "./in-slices";
import { inOrder } from "./list";
import { Review } from "./review";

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
  audited(context, attempt(input.session, "Import"), async () =>
    (await reviewFile(context, input)).admit(input),
  );

export async function exportCopySets({ engine }: ServiceContext, input: { session: string }) {
  const session = engine.sessions.named(input.session);
  const copySets = inOrder(session);
  const text = await inSlices(writeCopySetFile(session, copySets, Date.now()));
  return {
    fileName: `${session.name.replace(/[^\p{L}\p{N}_-]+/gu, "_")}.csv`,
    file: Buffer.from(text),
    messages: [copySetMessages.exported(session.name, copySets.length)],
  };
}
