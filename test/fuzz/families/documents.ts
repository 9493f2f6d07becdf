/** Runbook files and backups. */
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ZodError } from "zod";
import { Failure } from "@/cli/csmcli/failure";
import { readRunbook } from "@/cli/csmcli/runbook-file";
import { Refusal } from "@/server/domain/messages/message";
import { stages } from "@/server/domain/runbooks/input";
import { checkedStages } from "@/server/domain/runbooks/validate";
import { sessionType } from "@/server/domain/session-types/catalog";
import { FORMAT } from "@/server/store/backup/format";
import { inspectBackup } from "@/server/store/backup/read";
import { instanceOf } from "@/test/fuzz/trial";

const RUNBOOK = {
  description: "To site 2",
  stages: [
    { name: "Stop", steps: [{ do: "pause", text: "Stop the hosts." }] },
    {
      name: "Move",
      steps: [
        { do: "wait-state", session: "db", state: "Prepared", minutes: 5 },
        { do: "command", session: "db", command: "suspend" },
        { do: "command", session: "db", command: "recover" },
        { do: "webhook", webhook: "pager" },
      ],
    },
  ],
};

const KNOWN = {
  typeOf: (name: string) => (name === "db" ? sessionType("mmfofb") : undefined),
  webhookNamed: (name: string) => name,
};

const BACKUP = [
  { ...FORMAT, lockstep: "0.1.0", madeAt: "2030-01-31T10:00:00.000Z", keyCheck: "sealed" },
  { file: "tls/ca.key", sealed: "sealed" },
  { model: "User", rows: [{ key: "admin", name: "admin" }] },
]
  .map((part) => `${JSON.stringify(part)}\n`)
  .join("");

function withChecksum(lines: Buffer | string) {
  const sha256 = createHash("sha256").update(lines).digest("hex");
  return Buffer.concat([Buffer.from(lines), Buffer.from(JSON.stringify({ sha256 }))]);
}

export function documents(folder: string) {
  function saved(bytes: Buffer) {
    writeFileSync(join(folder, "document"), bytes);
    return join(folder, "document");
  }
  const backups = { name: "backups", isRefusal: instanceOf(Refusal) };
  return [
    {
      name: "runbooks",
      valid: JSON.stringify(RUNBOOK, null, 2),
      isRefusal: instanceOf(Failure, ZodError, Refusal),
      read: async (bytes: Buffer) =>
        checkedStages(stages.parse((await readRunbook(saved(bytes))).stages), KNOWN),
    },
    { ...backups, valid: BACKUP, read: (bytes) => inspectBackup(saved(withChecksum(bytes))) },
    {
      ...backups,
      valid: gzipSync(withChecksum(BACKUP)),
      read: (bytes) => inspectBackup(saved(bytes)),
    },
  ];
}
