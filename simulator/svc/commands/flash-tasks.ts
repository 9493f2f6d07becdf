import { isAtLeast } from "@/simulator/svc/estate";
import { prepare, requireStatus, startFlash, stopFlash } from "@/simulator/svc/flash-states";
import { addMapping, FLASH_DEFAULTS, flashGroupName } from "@/simulator/svc/mappings";
import { mappingName, regroup, removeMapping } from "@/simulator/svc/mappings";
import type { Mapping } from "@/simulator/svc/model";
import { freeId, need } from "@/simulator/svc/names";
import { refuse } from "@/simulator/svc/refusal";
import { created, type Call, type Command } from "@/simulator/svc/shell/call";
import { needIoGroup } from "./system";

const groupOf = (call: Call) => need(call.cluster.flashGroups, call.object);

function mappingOf(call: Call) {
  const mapping = need(call.cluster.mappings, call.object);
  return mapping.isControlled ? refuse("controlled") : mapping;
}

function standAlone(call: Call) {
  const mapping = mappingOf(call);
  return mapping.group ? refuse("notStandAlone") : [mapping];
}

function namedGroup(call: Call) {
  const key = call.value("consistgrp");
  return key === undefined ? undefined : need(call.cluster.flashGroups, key);
}

const rate = (call: Call, option: string) =>
  call.number(option, 0, isAtLeast(call.cluster.codeLevel, "7.8.1") ? 150 : 100);

const autodeleteOf = (call: Call, now: boolean) =>
  call.has("autodelete") ? call.choice("autodelete", ["on", "off"]) === "on" : now;

const stateCommands = (
  noun: string,
  membersOf: (call: Call) => Mapping[],
): Record<string, Command> => ({
  [`prestart${noun}`]: {
    role: "CopyOperator",
    switches: "restore",
    object: "required",
    run(call) {
      prepare(membersOf(call), call.has("restore"));
    },
  },
  [`start${noun}`]: {
    role: "CopyOperator",
    switches: "prep restore",
    object: "required",
    run(call) {
      startFlash(membersOf(call), { prepares: call.has("prep"), mayRestore: call.has("restore") });
    },
  },
  [`stop${noun}`]: {
    role: "CopyOperator",
    switches: "force split",
    object: "required",
    run(call) {
      if (call.options.size > 1) refuse("exclusive");
      stopFlash(membersOf(call), { force: call.has("force"), split: call.has("split") });
    },
  },
});

export const FLASH_TASKS: Record<string, Command> = {
  ...stateCommands("fcmap", standAlone),
  ...stateCommands("fcconsistgrp", (call) => groupOf(call).members),

  mkfcmap: {
    role: "Administrator",
    values: "source target name consistgrp copyrate cleanrate grainsize iogrp",
    switches: "incremental autodelete keeptarget",
    object: "none",
    run(call) {
      const source = need(call.cluster.volumes, call.required("source"));
      const { id } = addMapping({
        source,
        target: need(call.cluster.volumes, call.required("target")),
        name: call.value("name"),
        group: namedGroup(call),
        copyRate: rate(call, "copyrate") ?? FLASH_DEFAULTS.copyRate,
        cleanRate: rate(call, "cleanrate") ?? FLASH_DEFAULTS.cleanRate,
        grainKib: Number(call.choice("grainsize", ["64", "256"]) ?? FLASH_DEFAULTS.grainKib),
        ioGroup: needIoGroup(call, call.value("iogrp") ?? String(source.ioGroup)),
        incremental: call.has("incremental"),
        autodelete: call.has("autodelete"),
        keepTarget: call.has("keeptarget"),
      });
      return created("FlashCopy Mapping", id);
    },
  },

  chfcmap: {
    role: "CopyOperator",
    values: "name consistgrp copyrate cleanrate autodelete",
    switches: "force",
    object: "required",
    run(call) {
      const mapping = mappingOf(call);
      if (call.options.size === 0) refuse("missing");
      if (call.has("force") && call.has("consistgrp")) refuse("exclusive");
      const settings = {
        name: call.has("name") ? mappingName(call.value("name"), call.cluster) : mapping.name,
        copyRate: rate(call, "copyrate") ?? mapping.copyRate,
        cleanRate: rate(call, "cleanrate") ?? mapping.cleanRate,
        autodelete: autodeleteOf(call, mapping.autodelete),
      };
      if (call.has("force") || call.has("consistgrp")) regroup(mapping, namedGroup(call));
      Object.assign(mapping, settings);
    },
  },

  rmfcmap: {
    role: "Administrator",
    switches: "force",
    object: "required",
    run(call) {
      const mapping = mappingOf(call);
      const isForced = call.has("force") && !["preparing", "prepared"].includes(mapping.status);
      if (!isForced) requireStatus([mapping], "deleted");
      removeMapping(mapping);
    },
  },

  mkfcconsistgrp: {
    role: "Administrator",
    values: "name",
    switches: "autodelete",
    object: "none",
    run(call) {
      const { flashGroups, limits } = call.cluster;
      const name = flashGroupName(call.value("name"), call.cluster);
      if (flashGroups.size >= limits.flashGroups) refuse("tooMany");
      const id = freeId(flashGroups, 1);
      flashGroups.set(id, { id, name, autodelete: call.has("autodelete"), members: [] });
      return created("FlashCopy Consistency Group", id);
    },
  },

  chfcconsistgrp: {
    role: "CopyOperator",
    values: "name autodelete",
    object: "required",
    run(call) {
      const group = groupOf(call);
      if (call.options.size === 0) refuse("missing");
      Object.assign(group, {
        name: call.has("name") ? flashGroupName(call.value("name"), call.cluster) : group.name,
        autodelete: autodeleteOf(call, group.autodelete),
      });
    },
  },

  rmfcconsistgrp: {
    role: "Administrator",
    switches: "force",
    object: "required",
    run(call) {
      const { id, members } = groupOf(call);
      if (members.length > 0 && !call.has("force")) refuse("flashGroupNotEmpty");
      for (const mapping of members) mapping.group = undefined;
      call.cluster.flashGroups.delete(id);
    },
  },
};
