import type { Pace } from "@/server/domain/kept-groups";
import type { GroupTuning } from "@/server/domain/readings";

interface Described {
  label: string;
  help: string;
}

export type OptionDefinition = Described &
  (
    | { choices: readonly string[]; default: string }
    | { min: number; max: number; unit: string; default: number }
  );

const yesNo = <Default extends "yes" | "no">(label: string, help: string, initial: Default) =>
  ({ label, help, choices: ["yes", "no"], default: initial }) as const;

const seconds = (label: string, help: string, initial: number) =>
  ({ label, help, min: 0, max: 65_535, unit: "s", default: initial }) as const;

const onError = (label: string, help: string) =>
  ({ label, help, choices: ["partition", "disable"], default: "partition" }) as const;

const COPY_RATE = {
  label: "Background copy rate",
  help: "0 copies tracks only as they change, so the target depends on its source. A change applies at once.",
  min: 0,
  max: 100,
  unit: "%",
  default: 50,
} as const;

const SCHEDULES = [
  ...["never", "min_interval", "00:00:30", "00:00:40", "00:00:50", "00:01:00", "00:01:10"],
  ...["00:01:20", "00:01:30", "00:01:40", "00:01:50", "00:02:00", "00:05:00", "00:10:00"],
  ...["00:15:00", "00:30:00", "01:00:00", "02:00:00", "03:00:00", "04:00:00", "06:00:00"],
  ...["08:00:00", "12:00:00"],
];

/** What min_interval stands for. */
export const SHORTEST_INTERVAL_SECONDS = 20;

const PLAIN_OPTIONS = {
  aftersuspend: {
    label: "After a suspension",
    help: "Release lets hosts write on at once. Hold keeps both sites equal by stopping writes until Release I/O, or until the array's timer runs out.",
    choices: ["release", "hold"],
    default: "release",
  },
  rmreserves: yesNo("Reset reserves", "Start removes persistent reserves from targets.", "no"),
  failIfTgtOnline: yesNo(
    "Fail if a target is online",
    "Start fails for CKD targets that are online to a host.",
    "no",
  ),
  dsinc: yesNo("Incremental", "The next Flash copies only what has changed.", "no"),
  dspers: yesNo("Persistent", "The FlashCopy relationship stays after its copy ends.", "no"),
  dsnocpy: yesNo(
    "No background copy",
    "Tracks are copied only as they change, so the target depends on its source.",
    "no",
  ),
  dstgtpprc: {
    label: "Allow a mirrored target",
    help: "The FlashCopy target may be the source of a mirror.",
    choices: ["true", "false"],
    default: "false",
  },
  dspmir: {
    label: "Preserve Mirror",
    help: "Keep the target's mirror in step by flashing at its other site too. Needs a mirrored target to be allowed.",
    choices: ["no", "preferred", "required"],
    default: "no",
  },
  reflash: yesNo(
    "Refresh the journal after Recover",
    "Recover copies the recovered image back to the journal, so that it stays recoverable during the next Start.",
    "yes",
  ),
  manageH1H2withHyperSwap: yesNo(
    "HyperSwap",
    "z/OS hosts swap between H1 and H2. The volumes must be CKD.",
    "no",
  ),
  disableHS: yesNo(
    "Disable HyperSwap",
    "The configuration stays loaded, but nothing sets off a swap.",
    "no",
  ),
  onConfigErrorHS: onError(
    "On a configuration error",
    "A member that cannot load the configuration is partitioned out, or HyperSwap is disabled until it can.",
  ),
  onPlannedErrorHS: onError(
    "On an error in a planned swap",
    "A member that cannot swap is partitioned out, or the swap is backed out and HyperSwap disabled.",
  ),
  onUnplannedErrorHS: onError(
    "On an error in an unplanned swap",
    "The same. After backing out, hosts get an I/O error from the failed volume.",
  ),
  manageH1H2withOpenHyperSwap: yesNo(
    "Open HyperSwap",
    "Open-systems hosts swap between H1 and H2. The volumes must be fixed-block.",
    "no",
  ),
  disableOHS: yesNo(
    "Disable Open HyperSwap",
    "The configuration stays loaded, but nothing sets off a swap.",
    "no",
  ),
  enableHardenedFreeze: yesNo(
    "Hardened freeze",
    "z/OS hosts freeze Metro Mirror too, so it stays consistent while the server is down. HyperSwap includes this.",
    "no",
  ),
  svccopyrate: COPY_RATE,
  svccopyrate_h2i2: { ...COPY_RATE, label: `${COPY_RATE.label} (H2-I2)` },
  svcinc: yesNo("Incremental", "Each Flash after the next copies only what has changed.", "no"),
  rpo: {
    label: "RPO",
    help: "Exposure past this makes the status Severe. It must be longer than the schedule's interval.",
    min: 30,
    max: 86_400,
    unit: "s",
    default: 30,
  },
  schedule: {
    label: "Schedule",
    help: "How often a consistent image is sent. min_interval is 20 s.",
    choices: SCHEDULES,
    default: "min_interval",
  },
} as const satisfies Record<string, OptionDefinition>;

const GROUP_OPTIONS = {
  rpo: seconds("Group interval", "Time between consistency groups; 0 is continuous.", 0),
  coordint: {
    label: "Coordination time",
    help: "The longest that writes pause while a group is fixed; 0 is the array's default.",
    min: 0,
    max: 65_535,
    unit: "ms",
    default: 50,
  },
  maxdrain: seconds("Drain time", "The longest a group may take; 0 is the array's default.", 30),
  dsRPOwarning: seconds("RPO warning", "Exposure past this raises an alert; 0 is off.", 0),
  dsRPOsevere: seconds("RPO severe", "Exposure past this makes the status Severe; 0 is off.", 0),
} as const satisfies Record<string, OptionDefinition>;

/** Global Mirror options are set for each role pair, as in rpo_h1j2. */
export type GroupOption = keyof typeof GROUP_OPTIONS;
const GROUP_PAIRS = ["h1j2", "h2j1", "h1j3", "h2j3"] as const;
export type GroupPair = (typeof GROUP_PAIRS)[number];

type PlainOption = keyof typeof PLAIN_OPTIONS;
export type OptionName = PlainOption | `${GroupOption}_${GroupPair}`;

type ValueOf<Option> = Option extends { choices: readonly (infer Choice)[] } ? Choice : number;

export type SessionOptions = {
  [Name in PlainOption]: ValueOf<(typeof PLAIN_OPTIONS)[Name]>;
} & Record<`${GroupOption}_${GroupPair}`, number>;

export const groupOptionsOf = (pair: GroupPair) =>
  (Object.keys(GROUP_OPTIONS) as GroupOption[]).map((name) => `${name}_${pair}` as const);

export const OPTIONS = Object.fromEntries<OptionDefinition>([
  ...Object.entries(PLAIN_OPTIONS),
  ...GROUP_PAIRS.flatMap((pair) =>
    Object.entries(GROUP_OPTIONS).map(([name, option]) => {
      const label = `${option.label} (${pair.toUpperCase().replace("J", "-J")})`;
      return [`${name}_${pair}`, { ...option, label }] as const;
    }),
  ),
]) as Record<OptionName, OptionDefinition>;

/** The Global Mirror options of the role pair that a leg makes. */
export function groupOptions(options: SessionOptions, leg: { from: string; journal: string }) {
  const pair = `${leg.from}${leg.journal}`.toLowerCase() as GroupPair;
  const values = Object.keys(GROUP_OPTIONS).map((name) => [
    name,
    options[`${name as GroupOption}_${pair}`],
  ]);
  return Object.fromEntries(values) as Record<GroupOption, number>;
}

export const DEFAULT_OPTIONS = Object.fromEntries(
  Object.entries(OPTIONS).map(([name, option]) => [name, option.default]),
) as SessionOptions;

export function tuningOf(...where: Parameters<typeof groupOptions>): GroupTuning {
  const { rpo, coordint, maxdrain } = groupOptions(...where);
  return { intervalSeconds: rpo, coordinationMs: coordint, drainSeconds: maxdrain };
}

export const copyRateOf = (options: SessionOptions, link: { to: string }) =>
  link.to === "T1" ? options.svccopyrate : options.svccopyrate_h2i2;

export function paceOf({ rpo, schedule }: Pick<SessionOptions, "rpo" | "schedule">): Pace {
  const named: Record<string, number | null> = {
    never: null,
    min_interval: SHORTEST_INTERVAL_SECONDS,
  };
  const seconds = schedule.split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
  return {
    rpoSeconds: rpo,
    intervalSeconds: schedule in named ? (named[schedule] ?? null) : seconds,
  };
}

/** Every option that `chsess` takes as a flag, whether the server then accepts it or not. */
export const OPTION_FLAGS = [...new Set([...Object.keys(OPTIONS), ...Object.keys(GROUP_OPTIONS)])];
