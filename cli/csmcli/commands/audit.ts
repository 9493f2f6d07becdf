import { action } from "@/cli/csmcli/command";
import { writeBytes } from "@/cli/csmcli/files";
import { required, text } from "@/cli/csmcli/flags";
import { gatherEvents } from "@/server/domain/event-export";
import { auditMessages } from "@/server/domain/messages/audit";
import { confirmReplacing, REPLACING } from "./prompts";

export const auditCommands = {
  chkaudit: action({
    summary: "Verify the event log's hash chain.",
    notes: "It names the first broken entry and fails, or prints an anchor to keep.",
    needs: "view",
    flags: { anchor: text("number:hash", "One from an earlier check, which must still hold.") },
    run: ({ api, flags: { anchor } }) => api.events.verify.query({ anchor }),
  }),

  exportaudit: action({
    summary: "Write the whole event log as CSV.",
    needs: "view",
    asks: true,
    flags: { file: required(text("file", REPLACING)) },
    async run({ api, flags: { file }, confirm }) {
      await confirmReplacing(confirm, file);
      const log = await gatherEvents((part) => api.events.export.query(part));
      await writeBytes(file, Buffer.from(log.text));
      return { messages: [auditMessages.exported(log.entries, file)] };
    },
  }),
};
