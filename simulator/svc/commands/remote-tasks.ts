import { SIDES, type CopySettings, type Relationship, type Side } from "@/simulator/svc/model";
import { need } from "@/simulator/svc/names";
import { refuse } from "@/simulator/svc/refusal";
import { addGroup, addRelationship, groupName, join, leave } from "@/simulator/svc/relationships";
import { relationshipName, releaseChangeVolume, removeGroup } from "@/simulator/svc/relationships";
import { removeRelationship, requirePartner } from "@/simulator/svc/relationships";
import { requireSettings, setChangeVolume } from "@/simulator/svc/relationships";
import { requireStopped, start, stop, switchTo, type Unit } from "@/simulator/svc/remote-states";
import { created, type Call, type Command } from "@/simulator/svc/shell/call";
import { groupAt, isConsistent, isRunning, membersAt } from "@/simulator/svc/views";
import { sideOf, sideOfGroup } from "@/simulator/svc/views";
import { needCluster } from "./system";

const relationshipOf = (call: Call) => need(call.cluster.relationships, call.object);
const groupOf = (call: Call) => need(call.cluster.groups, call.object);
const isCycling = (call: Call) => call.choice("cyclingmode", ["none", "multi"]) === "multi";

function standAlone(call: Call): Unit {
  const relationship = relationshipOf(call);
  const side = sideOf(relationship, call.cluster);
  if (groupAt(relationship, side)) refuse("notStandAlone");
  return { kind: "relationship", side, members: [relationship] };
}

function wholeGroup(call: Call): Unit {
  const group = groupOf(call);
  const side = sideOfGroup(group, call.cluster);
  return { kind: "group", side, members: membersAt(group, side) };
}

const stateCommands = (noun: string, unitOf: (call: Call) => Unit): Record<string, Command> => ({
  [`start${noun}`]: {
    role: "CopyOperator",
    values: "primary",
    switches: "force clean",
    object: "required",
    run(call) {
      const primary = call.choice("primary", SIDES);
      start(call.svc, unitOf(call), {
        primary,
        force: call.has("force"),
        clean: call.has("clean"),
      });
    },
  },
  [`stop${noun}`]: {
    role: "CopyOperator",
    switches: "access",
    object: "required",
    run(call) {
      stop(unitOf(call), call.has("access"));
    },
  },
  [`switch${noun}`]: {
    role: "CopyOperator",
    values: "primary",
    object: "required",
    run(call) {
      switchTo(unitOf(call), call.choice("primary", SIDES) ?? refuse("missing", "-primary"));
    },
  },
});

/** The options that chrcrelationship and chrcconsistgrp share. */
const SETTINGS: Record<string, (call: Call) => Partial<CopySettings>> = {
  metro: () => ({ copyType: "metro" }),
  global: () => ({ copyType: "global" }),
  cyclingmode: (call) => ({ isCycling: isCycling(call) }),
  cycleperiodseconds: (call) => ({ cycleSeconds: call.number("cycleperiodseconds", 60, 86_400) }),
};

function changeSettings(call: Call, unit: Unit) {
  const wanted = SETTINGS[call.onlyOption()]?.(call);
  if (unit.members.length === 0) refuse("groupEmpty");
  if (!call.has("cycleperiodseconds"))
    requireSettings(unit.members, { ...requireStopped(unit), ...wanted });
  for (const member of unit.members) Object.assign(member, wanted);
}

type Change = (relationship: Relationship, call: Call) => void;

/** A change volume is set, and taken away, on the system that has it. */
function changeVolumeOptions(side: Side): Record<string, Change> {
  const requireLocal: Change = (relationship, { cluster }) => {
    if (relationship[side].cluster !== cluster) refuse("badChangeVolume");
  };
  return {
    [`${side}change`](relationship, call) {
      requireLocal(relationship, call);
      setChangeVolume(
        relationship,
        side,
        need(call.cluster.volumes, call.required(`${side}change`)),
      );
    },
    [`no${side}change`](relationship, call) {
      requireLocal(relationship, call);
      const isInUse = relationship.isCycling
        ? isRunning(relationship)
        : relationship.state === "consistent_copying";
      if (isInUse || !relationship.changeVolumes[side]) refuse("badChangeVolume");
      releaseChangeVolume(relationship, side);
    },
  };
}

const CHANGES: Record<string, Change> = {
  name(relationship, call) {
    const { master, aux } = relationship;
    relationship.name = relationshipName(call.required("name"), master.cluster, aux.cluster);
  },
  consistgrp: (relationship, call) =>
    join(relationship, need(call.cluster.groups, call.required("consistgrp"))),
  noconsistgrp: (relationship) => (relationship.group ? leave(relationship) : refuse("notInGroup")),
  ...changeVolumeOptions("master"),
  ...changeVolumeOptions("aux"),
};

export const REMOTE_TASKS: Record<string, Command> = {
  ...stateCommands("rcrelationship", standAlone),
  ...stateCommands("rcconsistgrp", wholeGroup),

  mkrcrelationship: {
    role: "Administrator",
    values: "master aux cluster name consistgrp cyclingmode",
    switches: "sync global",
    object: "none",
    run(call) {
      const { cluster } = call;
      const partner = needCluster(call, call.required("cluster"));
      requirePartner(cluster, partner);
      const master = need(cluster.volumes, call.required("master"));
      const group = call.value("consistgrp");
      if (call.has("cyclingmode") && !call.has("global")) refuse("needsGlobal");
      addRelationship(call.svc, {
        master,
        aux: need(partner.volumes, call.required("aux")),
        name: call.value("name"),
        group: group === undefined ? undefined : need(cluster.groups, group),
        copyType: call.has("global") ? "global" : "metro",
        isCycling: isCycling(call),
        cycleSeconds: 300,
        isInSync: call.has("sync"),
      });
      return created("RC Relationship", master.id);
    },
  },

  mkrcconsistgrp: {
    role: "Administrator",
    values: "name cluster",
    object: "none",
    run(call) {
      const partner = needCluster(call, call.value("cluster") ?? call.cluster.id);
      requirePartner(call.cluster, partner);
      return created(
        "RC Consistency Group",
        addGroup(call.cluster, partner, call.value("name")).ids.master,
      );
    },
  },

  chrcrelationship: {
    role: "CopyOperator",
    values: "name consistgrp cyclingmode cycleperiodseconds masterchange auxchange",
    switches: "noconsistgrp global metro nomasterchange noauxchange",
    object: "required",
    run(call) {
      const change = CHANGES[call.onlyOption()];
      const relationship = relationshipOf(call);
      if (relationship.split) refuse("notConnected");
      if (change) change(relationship, call);
      else changeSettings(call, standAlone(call));
    },
  },

  chrcconsistgrp: {
    role: "CopyOperator",
    values: "name cyclingmode cycleperiodseconds",
    switches: "global metro",
    object: "required",
    run(call) {
      const group = groupOf(call);
      if (group.master.unreachable.has(group.aux)) refuse("groupNotConnected");
      if (call.onlyOption() === "name")
        group.name = groupName(call.value("name"), group.master, group.aux);
      else changeSettings(call, wholeGroup(call));
    },
  },

  rmrcrelationship: {
    role: "Administrator",
    switches: "force",
    object: "required",
    run(call) {
      const relationship = relationshipOf(call);
      if (!isConsistent(relationship) && !call.has("force")) refuse("secondaryInconsistent");
      removeRelationship(call.svc, relationship, sideOf(relationship, call.cluster));
    },
  },

  rmrcconsistgrp: {
    role: "Administrator",
    switches: "force",
    object: "required",
    run(call) {
      const { side, members } = wholeGroup(call);
      if (members.length > 0 && !call.has("force")) refuse("groupNotEmpty");
      removeGroup(groupOf(call), side);
    },
  },
};
