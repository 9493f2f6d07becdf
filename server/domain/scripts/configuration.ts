/** A session as the csmcli commands that make it. None of them touches an array. */
import { familyOf, volumeAfter } from "@/server/domain/ids";
import { siteOf, volumeIn, type CopySet, type Site } from "@/server/domain/roles";
import { SWITCHES } from "@/server/domain/session-types/change-options";
import type { SessionType } from "@/server/domain/session-types/definition";
import { DEFAULT_OPTIONS } from "@/server/domain/session-types/options";
import type { OptionName, SessionOptions } from "@/server/domain/session-types/options";
import type { VolumeNames } from "@/server/domain/volume-references";
import type { Work } from "@/server/domain/work";
import { commandLine, escaped, type LineFlags } from "./lines";
import type { Mapping } from "./mapping";

export interface Configuration {
  name: string;
  type: Pick<SessionType, "code" | "name" | "roles" | "options">;
  description: string;
  locations: Partial<Record<Site, string>>;
  options: SessionOptions;
  /** In the order of their H1 volumes. */
  copySets: CopySet[];
  names: VolumeNames;
}

/** An option can outlast the switch that it needs, and is then set with that switch on for a moment. */
function optionChanges({ type, options }: Configuration): LineFlags[] {
  const chosen = type.options.filter((name) => options[name] !== DEFAULT_OPTIONS[name]);
  const offSwitchOf = (name: OptionName) =>
    type.options.find((other) => other === SWITCHES[name] && options[other] !== "yes");
  const behind = (off: OptionName | undefined) =>
    Object.fromEntries(chosen.filter((n) => offSwitchOf(n) === off).map((n) => [n, options[n]]));
  const offSwitches = new Set(chosen.flatMap((name) => offSwitchOf(name) ?? []));
  return [
    ...[...offSwitches].flatMap((off) => [{ [off]: "yes", ...behind(off) }, { [off]: "no" }]),
    behind(undefined),
  ];
}

interface Run {
  first: string[];
  count: number;
}

const continues = ({ first, count }: Run, volumes: string[]) =>
  first.every((id, at) => familyOf(id) === "ds" && volumeAfter(id, count) === volumes[at]);

/** DS copy sets whose volumes all count up together take one line, so a full array takes 255. */
function* runsOf({ type, copySets, names }: Configuration, mapping: Mapping): Work<Run[]> {
  const runs: Run[] = [];
  for (const set of copySets) {
    const ids = type.roles.map((role) => volumeIn(set, role));
    const [volumes, last] = [ids.map((id) => mapping.volume(id, names[id])), runs.at(-1)];
    if (last && continues(last, volumes)) last.count++;
    else runs.push({ first: volumes, count: 1 });
    yield;
  }
  return runs;
}

/** A site that moves to other systems is no longer where it was, and takes their location. */
function locationFlags({ type, locations, copySets: [first] }: Configuration, mapping: Mapping) {
  const moved = type.roles.filter((role) => first && mapping.moves(volumeIn(first, role)));
  return Object.fromEntries(
    Object.entries(locations)
      .filter(([site]) => !moved.some((role) => siteOf(role) === Number(site)))
      .map(([site, location]) => [`site${site}loc`, location]),
  );
}

export function* sessionLines(session: Configuration, mapping: Mapping): Work<string[]> {
  const { type, description } = session;
  const name = mapping.session(session.name);
  const change = (flags: LineFlags) =>
    Object.keys(flags).length > 0 ? commandLine("chsess", { quiet: true, ...flags }, name) : [];
  const add = ({ first, count }: Run) => {
    const roles = type.roles.map((role, at) => [role.toLowerCase(), first[at]] as const);
    const flags = { ...Object.fromEntries(roles), count: count > 1 ? count : undefined };
    return commandLine("mkcpset", { quiet: true, ...flags }, name);
  };
  // csmcli takes escapes out of a description a second time, for the sake of a user's own shell.
  const desc = escaped(description) || undefined;
  return [
    `# ${name}: ${type.name}`,
    commandLine("mksess", { cptype: type.code, desc }, name),
    // Options are judged against copy sets, and copy sets against locations. This order passes both.
    ...optionChanges(session).flatMap(change),
    ...(yield* runsOf(session, mapping)).map(add),
    ...[locationFlags(session, mapping)].flatMap(change),
  ];
}
