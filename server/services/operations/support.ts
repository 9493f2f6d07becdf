/** What an administrator does to find out what went wrong. */
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { z } from "zod";
import { operationsMessages } from "@/server/domain/messages/operations";
import { SHELVES, TRACE_MINUTES } from "@/server/domain/operations";
import { administering, audited, guarded } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { writeLogPackage } from "./log-package";

export const traceInput = z.object({ minutes: z.int().min(0).max(TRACE_MINUTES.most) });
export const downloadInput = z.object({ shelf: z.enum(SHELVES), name: z.string().max(100) });

const PACKAGES_KEPT = 5;

export const listDiagnostics = (context: ServiceContext) =>
  guarded(context, administering("List the diagnostic files"), async () => {
    const { shelf, tracingUntil } = context.diagnostics;
    return { rows: await shelf.list(), tracingUntil };
  });

export const setTracing = (context: ServiceContext, { minutes }: z.output<typeof traceInput>) =>
  audited(context, administering("Switch tracing"), () => {
    const { diagnostics } = context;
    diagnostics.traceFor(minutes);
    const { tracingOn, tracingOff } = operationsMessages;
    const said = minutes > 0 ? tracingOn(minutes, diagnostics.traceFile) : tracingOff();
    return Promise.resolve({ messages: [said] });
  });

export const makeLogPackage = (context: ServiceContext) =>
  audited(context, administering("Make a log package", "settings"), () => {
    const { shelf, turns } = context.diagnostics;
    return turns.run(async () => {
      await shelf.sweep();
      const file = shelf.place("logs", "tar");
      await writeLogPackage(context, file);
      await shelf.keepNewest("logs", PACKAGES_KEPT);
      return { name: basename(file), messages: [operationsMessages.logPackageMade(file)] };
    });
  });

export const download = (context: ServiceContext, input: z.output<typeof downloadInput>) =>
  audited(context, administering(`Download ${input.name}`), async () => {
    const { shelf } = context[input.shelf];
    const file = await shelf.find(input.name);
    if (!file) throw operationsMessages.noSuchFile(input.name);
    const open = () => createReadStream(shelf.pathOf(file.name));
    return { ...file, open, messages: [operationsMessages.downloaded(file.name)] };
  });
