import type { RequestKind } from "@/server/domain/approvals";
import { changeRole, grantRole, revokeRole } from "@/server/services/access/authorizations";
import { createGroup, removeGroup, updateGroup } from "@/server/services/access/groups";
import { resetTotp } from "@/server/services/access/totp";
import { createUser, removeUser, updateUser } from "@/server/services/access/users";
import type { Outcome, ServiceContext } from "@/server/services/context";
import { addCopySets } from "@/server/services/copy-sets/add";
import { removeDirectory, setDirectory } from "@/server/services/directory/change";
import { resumeRun, startRun } from "@/server/services/runbooks/runs";
import { createSchedule, runScheduleAt, updateSchedule } from "@/server/services/schedules/change";
import { runSchedule } from "@/server/services/schedules/runs";
import { setStandby } from "@/server/services/servers/commands";
import { runCommand } from "@/server/services/sessions/commands";
import { runAction } from "@/server/services/snapshots/actions";
import { setDualControl } from "./dual-control";

const SERVICES: Record<RequestKind, (context: ServiceContext, input: never) => Promise<Outcome>> = {
  "sessions.run": runCommand,
  "snapshots.run": runAction,
  "copySets.add": addCopySets,
  "runbooks.start": startRun,
  "runbooks.resume": resumeRun,
  "schedules.create": createSchedule,
  "schedules.update": updateSchedule,
  "schedules.runAt": runScheduleAt,
  "schedules.run": runSchedule,
  "users.create": createUser,
  "users.update": updateUser,
  "users.remove": removeUser,
  "groups.create": createGroup,
  "groups.update": updateGroup,
  "groups.remove": removeGroup,
  "authorizations.create": grantRole,
  "authorizations.update": changeRole,
  "authorizations.remove": revokeRole,
  "totp.reset": resetTotp,
  "directory.set": setDirectory,
  "directory.remove": removeDirectory,
  "servers.setStandby": setStandby,
  "dualControl.set": setDualControl,
};

/** Calls the service that was held. Its input was checked then, and has been sealed since. */
export const replay = (context: ServiceContext, kind: RequestKind, input: string) =>
  SERVICES[kind](context, JSON.parse(input) as never);
