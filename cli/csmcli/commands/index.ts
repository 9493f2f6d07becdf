import type { Catalog } from "@/cli/csmcli/catalog";
import { accessCommands } from "./access";
import { alertChannelCommands } from "./alert-channels";
import { alertRuleCommands } from "./alert-rules";
import { approvalCommands } from "./approvals";
import { auditCommands } from "./audit";
import { builtInCommands } from "./built-ins";
import { certificateCommands } from "./certificates";
import { connectionTestCommands } from "./connection-tests";
import { connectionCommands } from "./connections";
import { copySetCommands } from "./copy-sets";
import { credentialCommands } from "./credentials";
import { directoryCommands } from "./directory";
import { discoveryCommands } from "./discovery";
import { globalMirrorCommands } from "./global-mirror";
import { ownCertificateCommands } from "./own-certificates";
import { hostCommands } from "./hosts";
import { operationsCommands } from "./operations";
import { parameterCommands } from "./parameters";
import { pathCommands } from "./paths";
import { readinessCommands } from "./readiness";
import { scriptCommands } from "./scripts";
import { runbookCommands } from "./runbooks";
import { runCommands } from "./runs";
import { scheduleCommands } from "./schedules";
import { serverCommands } from "./servers";
import { sessionListings } from "./session-listings";
import { sessionCommands } from "./sessions";
import { snapshotCommands } from "./snapshots";
import { systemCommands } from "./systems";
import { userCommands } from "./users";
import { volumeCommands } from "./volumes";
import { zosCommands } from "./zos";

export const CATALOG: Catalog = {
  groups: {
    Sessions: { ...sessionCommands, ...sessionListings },
    "Copy sets": copySetCommands,
    "Readiness, discovery and scripts": {
      ...readinessCommands,
      ...discoveryCommands,
      ...scriptCommands,
    },
    "Snapshot groups": snapshotCommands,
    "Global Mirror": globalMirrorCommands,
    "Runbooks, drills and schedules": { ...runbookCommands, ...runCommands, ...scheduleCommands },
    "Storage systems": { ...systemCommands, ...volumeCommands },
    "Connections to storage": connectionCommands,
    Hosts: hostCommands,
    Paths: pathCommands,
    Alerts: { ...alertChannelCommands, ...alertRuleCommands },
    "Certificates and TLS": {
      ...certificateCommands,
      ...ownCertificateCommands,
      ...connectionTestCommands,
      ...zosCommands,
    },
    Access: accessCommands,
    "Local users and groups": userCommands,
    "Sign-in, approvals and the event log": {
      ...directoryCommands,
      ...credentialCommands,
      ...approvalCommands,
      ...auditCommands,
    },
    "Management servers": serverCommands,
    Settings: parameterCommands,
    "Backups and logs": operationsCommands,
    "csmcli itself": builtInCommands,
  },
};
