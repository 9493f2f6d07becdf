import { action, allRows, listing } from "@/cli/csmcli/command";
import { plain } from "@/cli/csmcli/formats";
import { readinessMessages } from "@/server/domain/messages/readiness";
import type { ReadinessFinding } from "@/server/domain/readiness/assess";
import { SESSIONS } from "./common";

const linesOf = ({ severity, blocks, title, text, remedy }: ReadinessFinding) => [
  `${severity}${blocks ? ", blocks recovery" : ""}: ${title}`,
  `  ${text}`,
  `  Remedy: ${remedy}`,
];

export const readinessCommands = {
  checksess: action({
    summary: "Read the arrays, and say whether sessions could be recovered now.",
    notes:
      "It prints each finding with its remedy, and exits 0 only if none blocks recovery. lsfindings has them as a table.",
    needs: "view",
    operand: SESSIONS,
    async run({ api, each, shell }) {
      await each(async (session) => {
        const { ready, findings } = await api.readiness.session.query({ session, fresh: true });
        if (findings.length > 0) await shell.terminal.print(findings.flatMap(linesOf).map(plain));
        const reasons = findings.flatMap(({ blocks, text }) => (blocks ? text : []));
        await shell.say([
          ready
            ? readinessMessages.ready(session, findings.length)
            : readinessMessages.blocked(session, reasons),
        ]);
      });
    },
  }),

  lsfindings: listing({
    summary: "List the readiness findings of sessions, as of the last poll.",
    operand: { ...SESSIONS, help: "Only these sessions.", optional: true },
    async rows({ api, args, each }) {
      const of = async (session: string) =>
        (await api.readiness.session.query({ session })).findings.map((finding) => {
          return { ...finding, session };
        });
      if (args.length > 0) return (await each(of)).flat();
      const rows = [];
      for (const { name } of await allRows((page) => api.sessions.list.query(page))) {
        rows.push(...(await of(name)));
      }
      return rows;
    },
    columns: {
      Session: (finding) => finding.session,
      Severity: (finding) => finding.severity,
      Blocks: (finding) => finding.blocks,
      Check: (finding) => finding.check,
      Finding: (finding) => finding.text,
      Remedy: (finding) => finding.remedy,
    },
    short: ["Session", "Severity", "Blocks", "Check", "Finding"],
  }),
};
