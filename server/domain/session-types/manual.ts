/** The part of docs/session-types.md that comes from the definitions. */
import { code, table } from "@/server/domain/markdown";
import { remembered } from "@/server/domain/remembered";
import { listed } from "@/server/domain/words";
import { familyOfType } from "./catalog";
import { actionOf } from "./commands";
import type { CopyKind, Route, SessionType, State, Transition } from "./definition";
import { OPTIONS, type OptionName } from "./options";

type Row = string[];

const KINDS: Record<CopyKind, string> = {
  MM: "Metro Mirror",
  GC: "Global Copy",
  GM: "Global Mirror",
  FC: "FlashCopy",
};

/** The page describes these once, since they do not depend on the type. */
const COMMON = ["Refresh States", "Terminate", "Release I/O", "Initiate Background Copy"];

const distinct = <Item>(items: Item[]) => [...new Set(items)];
const all = (items: readonly string[]) => listed(items, items.length);

const ownTransitions = ({ transitions }: Route) =>
  transitions.filter(({ command }) => !COMMON.includes(command));

/** Those that the arrays can show on a route, as `settledState` decides. */
function statesOn({ phase, legs }: Route): State[] {
  if (phase !== "copying") return [phase === "defined" ? "Defined" : "Target Available"];
  if (legs.length === 0) return ["Prepared"];
  const cascaded = legs.filter(({ kind, cascade }) => kind === "GM" && cascade);
  return [
    "Preparing",
    ...(legs.some(({ kind }) => kind !== "GC") ? (["Prepared"] as const) : []),
    "Suspended",
    ...cascaded.map(({ from }) => (from === "H1" ? "SuspendedH1H3" : "SuspendedH2H3")),
  ];
}

function commandsIn(route: Route, state: State, enabled: boolean): string[] {
  const offered = ownTransitions(route).filter(
    ({ states, when }) => states.includes(state) && when !== (enabled ? "not-enabled" : "enabled"),
  );
  const always = offered.filter(({ when }) => when !== "source-silent").map((one) => one.command);
  return distinct(
    offered.map(({ command }) => (always.includes(command) ? command : `${command}†`)),
  );
}

function directionOf({ id, direction, phase, recovered }: Route) {
  if (phase === "defined") return "None";
  return recovered ? `Was ${direction}` : id;
}

/** A row for each group of states that offers the same commands. */
function stateRows(route: Route): Row[] {
  const reverses = route.transitions.some(({ when }) => when === "enabled");
  return (reverses ? [false, true] : [false]).flatMap((enabled) => {
    const groups = new Map<string, State[]>();
    for (const state of statesOn(route)) {
      remembered(groups, commandsIn(route, state, enabled).join(", "), () => []).push(state);
    }
    return [...groups].map(([commands, states]) => [
      directionOf(route),
      route.host,
      states.join(", ") + (enabled ? " (enabled)" : ""),
      commands,
    ]);
  });
}

/** Leaves out a direction and host that repeat the row above. */
const withoutRepeats = (rows: Row[]) =>
  rows.map((row, index) =>
    rows[index - 1]?.slice(0, 2).join() === row.slice(0, 2).join()
      ? ["", "", ...row.slice(2)]
      : row,
  );

/** A code that two families share has a section for each. */
const headingOf = (type: SessionType, types: readonly SessionType[]) =>
  types.find(({ code }) => code === type.code) === type
    ? type.code
    : `${type.code} on ${familyOfType(type).toUpperCase()}`;

function linkTo(type: SessionType, types: readonly SessionType[]) {
  const heading = headingOf(type, types);
  return `[${heading}](#${heading.toLowerCase().replaceAll(" ", "-")})`;
}

const isFlash = ({ command }: Transition) => command.startsWith("Flash");

const withoutFlashes = (type: SessionType) =>
  JSON.stringify(
    type.routes.map((route) =>
      stateRows({ ...route, transitions: route.transitions.filter((one) => !isFlash(one)) }),
    ),
  );

/** A practice type usually adds only Flash to an earlier type's table. */
function statesOf(type: SessionType, earlier: readonly SessionType[]): string {
  const base = earlier.find((other) => withoutFlashes(other) === withoutFlashes(type));
  if (!base) {
    const rows = withoutRepeats(type.routes.flatMap(stateRows));
    return table(["Direction", "Active host", "State", "Commands"], rows);
  }
  const routesOf = new Map<string, string[]>();
  for (const { id, transitions } of type.routes) {
    for (const { command, states } of transitions.filter(isFlash)) {
      remembered(routesOf, `${command} is also offered when ${all(states)}`, () => []).push(id);
    }
  }
  const more = [...routesOf].map(([offer, routes]) => `${offer}, on ${all(routes)}.`);
  return [`The states are those of ${linkTo(base, earlier)}.`, ...more].join(" ");
}

function commandTable({ routes }: SessionType): string {
  const byCommand = new Map<string, Transition[]>();
  for (const transition of routes.flatMap(ownTransitions)) {
    if (!transition.aside) remembered(byCommand, transition.command, () => []).push(transition);
  }
  const rows = [...byCommand].map(([command, transitions]) => {
    const either = (word: (one: Transition) => string) =>
      distinct(transitions.map(word)).join("; or ");
    return [
      command,
      code(actionOf(command)),
      either(({ next }) => next ?? "The same state"),
      either(({ overwrites = [] }) => overwrites.join(", ") || "nothing"),
    ];
  });
  return table(["Command", "csmcli action", "Settles in", "Overwrites"], rows);
}

const bare = (option: OptionName) => option.replace(/_h\dj\d$/, "");

function optionTable(types: readonly SessionType[]): string {
  const names = distinct(types.flatMap(({ options }) => options));
  const oneOfEach = new Map(names.map((name) => [bare(name), name]));
  const rows = [...oneOfEach].map(([flag, name]) => {
    const option = OPTIONS[name];
    const values =
      "choices" in option
        ? option.choices.map((one) => (one === option.default ? `**${one}**` : one)).join(", ")
        : `${option.min} to ${option.max} ${option.unit}; **${option.default}**`;
    const meaning = `${option.label.replace(/ \(.*/, "")}. ${option.help}`;
    return [code(flag === name ? flag : `${flag}_PAIR`), values, meaning];
  });
  return table(["Option", "Values, and the **default**", "Meaning"], rows);
}

function facts({ deviceTypes, roles, rolePairs, options }: SessionType): string {
  const kinds = distinct(rolePairs.map(({ kind }) => kind)).map((kind) => {
    const names = rolePairs.filter((pair) => pair.kind === kind).map(({ name }) => name);
    return `${names.join(", ")} (${KINDS[kind]})`;
  });
  const plain = options.filter((name) => name === bare(name)).map(code);
  const pairs = distinct(options.flatMap((name) => /h\dj\d$/.exec(name)?.[0] ?? [])).map(code);
  const grouped = pairs.length > 0 ? `; and each ${code("_PAIR")} option for ${all(pairs)}` : "";
  return [
    `- **Systems:** ${deviceTypes.join(", ")}`,
    `- **Roles:** ${roles.join(", ")}`,
    `- **Role pairs:** ${kinds.join("; ") || "none"}`,
    `- **Options:** ${plain.join(", ") || "none"}${grouped}`,
  ].join("\n");
}

export function manual(types: readonly SessionType[]): string {
  return [
    "## The types",
    table(
      ["Code", "Family", "Name", "What it is"],
      types.map((type) => [
        linkTo(type, types),
        familyOfType(type).toUpperCase(),
        type.name,
        type.summary,
      ]),
    ),
    ...types.flatMap((type, index) => [
      `### ${headingOf(type, types)}`,
      `${type.name}.`,
      facts(type),
      commandTable(type),
      statesOf(type, types.slice(0, index)),
    ]),
    "## Options",
    optionTable(types),
  ].join("\n\n");
}
