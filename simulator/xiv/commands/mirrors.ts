import {
  activate,
  changeRole,
  deactivate,
  deleteMirror,
  switchRoles,
} from "@/simulator/xiv/mirrors";
import { requireConnected, requirePeer } from "@/simulator/xiv/mirrors";
import { update, type Mirror } from "@/simulator/xiv/model";
import { named } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { updateAsync } from "@/simulator/xiv/sync-jobs";
import { command, required, text, warned, word, yesNo, type Context } from "./command";
import { mirrorCreate, rpo } from "./mirror-create";
import { unitNamed, which } from "./mirror-lookup";
import { mirrorCreateSnapshot } from "./mirror-snapshots";
import { requireWithinRpo } from "./schedules";

const asyncOf = ({ async }: Mirror) =>
  async ?? refuse("MIRROR_IS_SYNC", "The mirror is synchronous");

function otherSide({ xiv }: Context, unit: Mirror) {
  requireConnected(xiv, unit);
  return requirePeer(unit);
}

function setSchedule(unit: Mirror, name: string, prefix = "") {
  const { rpoSeconds } = asyncOf(unit);
  const schedule = named(unit.local.array, "schedules", name, prefix);
  requireWithinRpo(schedule, rpoSeconds);
  updateAsync(unit, { schedule });
}

export const MIRROR_COMMANDS = {
  mirror_create: mirrorCreate,
  mirror_create_snapshot: mirrorCreateSnapshot,

  mirror_activate: command("Activates a mirror", which, (context, args) =>
    activate(context.xiv, unitNamed(context, args)),
  ),

  mirror_deactivate: warned(
    "DEACTIVATE_MIRRORING",
    command("Deactivates a mirror, or those of a list of volumes", which, (context, args) => {
      const volumes = args.vol?.split(",") ?? [undefined];
      deactivate(
        context.xiv,
        volumes.map((vol) => unitNamed(context, { ...args, vol })),
      );
    }),
  ),

  mirror_switch_roles: warned(
    "SWITCH_ROLES",
    command("Swaps the roles of both sides", which, (context, args) =>
      switchRoles(context.xiv, unitNamed(context, args)),
    ),
  ),

  mirror_change_role: warned(
    "CHANGE_THE_PEER_ROLE",
    command(
      "Changes the role of this side",
      { ...which, new_role: word("Master", "Slave").optional() },
      (context, args) => {
        const unit = unitNamed(context, args);
        const role = args.new_role ?? (unit.role === "Master" ? "Slave" : "Master");
        changeRole(context.xiv, unit, role);
      },
    ),
  ),

  mirror_delete: warned(
    "DELETE_MIRRORING",
    command(
      "Deletes an inactive mirror",
      { ...which, force_on_slave: yesNo.default(false) },
      (context, args) => deleteMirror(context.xiv, unitNamed(context, args), args.force_on_slave),
    ),
  ),

  mirror_change_designation: command(
    "Changes which side is called the primary",
    { ...which, new_designation: word("Primary", "Secondary").optional() },
    (context, args) => {
      const opposite = { Primary: "Secondary", Secondary: "Primary" } as const;
      const unit = unitNamed(context, args);
      const designation = args.new_designation ?? opposite[unit.designation];
      update(otherSide(context, unit), { designation: opposite[designation] });
      update(unit, { designation });
    },
  ),

  mirror_change_rpo: command(
    "Changes the RPO of either side",
    { ...which, rpo, remote_rpo: rpo },
    (context, args) => {
      const unit = unitNamed(context, args);
      required(args.rpo ?? args.remote_rpo, "rpo or remote_rpo");
      const changes = new Map<Mirror, number>();
      if (args.rpo) changes.set(unit, args.rpo);
      if (args.remote_rpo) changes.set(otherSide(context, unit), args.remote_rpo);
      for (const [side, seconds] of changes) requireWithinRpo(asyncOf(side).schedule, seconds);
      for (const [side, rpoSeconds] of changes) updateAsync(side, { rpoSeconds });
    },
  ),

  mirror_change_schedule: warned(
    "CHANGE_SCHEDULE",
    command("Changes this side's schedule", { ...which, schedule: text }, (context, args) =>
      setSchedule(unitNamed(context, args), args.schedule),
    ),
  ),

  mirror_change_remote_schedule: command(
    "Changes the other side's schedule",
    { ...which, remote_schedule: text },
    (context, args) =>
      setSchedule(otherSide(context, unitNamed(context, args)), args.remote_schedule, "REMOTE_"),
  ),
};
