import { sessionMessages } from "@/server/domain/messages/sessions";
import { snapshotMessages } from "@/server/domain/messages/snapshots";
import { siteOf, type Site } from "@/server/domain/roles";
import { actionOf, describeCommand } from "@/server/domain/session-types/commands";
import { copyKindOf, type Link, type Transition } from "@/server/domain/session-types/definition";
import { titleOf, type Step } from "@/server/domain/session-types/steps";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { silentSystems, type Situation } from "@/server/domain/status/survey";
import { lssOf } from "@/server/domain/ids";
import { lssPairKey } from "@/server/domain/storage";
import type { Preview } from "@/server/domain/views";
import { count, listed } from "@/server/domain/words";
import { destinationOf, isDestructive, plan, type Position } from "./plan";
import type { Choices } from "./snapshots";

/** Pairs that share an LSS pair with `link`'s without being among them. */
function bystanders({ members, arrays }: Situation, link: Link): number {
  return members.batches(link).flatMap(({ source, pairs, lssPairs }) => {
    const ours = new Set(pairs.map(({ target }) => target));
    const frozen = new Set(lssPairs.map(lssPairKey));
    return [...(arrays(source).reading?.asSource.values() ?? [])].filter(
      ({ source, target, stop }) =>
        !stop &&
        !ours.has(target) &&
        frozen.has(lssPairKey({ source: lssOf(source), target: lssOf(target) })),
    );
  }).length;
}

function warningsFor({ situation, survey }: Position, transition: Transition, steps: Step[]) {
  const { route, options, members } = situation;
  const to = destinationOf(situation, transition);
  const does = (name: Step["do"]) => steps.some((step) => step.do === name);
  const copy = transition.uses && recoverabilityOf(situation, transition.uses);
  const movesHost = to.phase === "available" && to.host !== route.host;
  const hostSite = `site ${siteOf(route.host)}`;
  const metro = to.legs.find(({ kind }) => kind === "MM") ?? to.recovered;
  const exposed = metro?.kind === "MM" && (does("freeze") || does("copy"));
  const others = exposed ? bystanders(situation, metro) : 0;
  const strangers = survey.legs[0]?.kept?.strangers ?? 0;
  const restoring = steps.find((step) => step.do === "restore-snapshot")?.group?.id;
  const restored = survey.snapshots?.groups.find(({ id }) => id === restoring);
  const volumes = count(members.sets.length, "volume");

  const warnings = [
    movesHost && `${volumes} on ${to.host} at site ${siteOf(to.host)} will become writable.`,
    copy && copy.verdict !== "Yes" && `Recoverable is ${copy.verdict}. ${copy.reason}`,
    does("quiesce") &&
      `Host writes pause for a moment. Nothing protects ${to.host} afterwards, until the reverse Start.`,
    situation.runtime.swap.attempt &&
      "A swap was cut short, and hosts may be running on either side.",
    movesHost &&
      !does("quiesce") &&
      (silentSystems(situation, [route.host]).length > 0
        ? `Lockstep cannot reach ${hostSite}, which may still be running. Stop its hosts first.`
        : `Stop the hosts at ${hostSite} first: what they write from now on is not copied.`),
    movesHost &&
      to.recovered &&
      copyKindOf(to.recovered) === "GM" &&
      "Writes after the last consistency group will be lost.",
    restored &&
      `H1 goes back to ${restored.name}, and all that was written since is lost. Stop the hosts first.`,
    restored?.modified && `${restored.name} has been unlocked, so hosts may have changed it.`,
    transition.command === "Start" && "The targets stay offline until Flash.",
    !restored &&
      transition.overwrites?.includes(route.host) &&
      `What hosts have written to ${route.host} since Recover will be lost.`,
    (does("copy") || does("mirror")) &&
      survey.legs.some(({ pairs }) => pairs["failed-over"] > 0) &&
      "Some targets were failed over. What hosts have written to them will be lost.",
    does("copy") && options.rmreserves === "yes" && "Reserves on the targets will be removed.",
    does("drain") && `The copy is consistent only if the hosts at ${hostSite} have stopped.`,
    transition.command === "Stop" &&
      does("pause") &&
      "Mirror targets will not be consistent afterwards.",
    transition.command === "Suspend" &&
      does("freeze") &&
      options.aftersuspend === "hold" &&
      "Host writes will be held until Release I/O, or until the array's timer ends the hold.",
    strangers > 0 &&
      (does("stop-mirror") || does("open")) &&
      `This also acts on ${count(strangers, "pair")} outside this session in the same consistency group.`,
    others > 0 &&
      `A freeze also suspends ${count(others, "pair")} outside this session on the same LSS pairs.`,
    to.phase === "defined" &&
      survey.flashes.some(({ pairs }) => pairs.deferred > 0) &&
      "A FlashCopy target without a background copy will be unusable afterwards.",
  ];
  return warnings.filter((warning) => typeof warning === "string");
}

/** One sentence, or none. */
export function describeOverwrites(overwrites: Preview["overwrites"]): string[] {
  const places = overwrites.map(({ role, site, location, volumes }) => {
    return `${count(volumes, `${role} volume`)} at site ${site}${location ? ` (${location})` : ""}`;
  });
  return places.length > 0 ? [`This overwrites ${listed(places)}.`] : [];
}

export function previewOf(
  position: Position,
  transition: Transition,
  locationOf: (site: Site) => string | null,
  choices?: Choices,
): Omit<Preview, "token"> {
  const { situation, state } = position;
  const steps = plan(position, transition, choices);
  const warnings = warningsFor(position, transition, steps);
  const overwrites = (transition.overwrites ?? []).map((role) => {
    const site = siteOf(role);
    return { role, site, location: locationOf(site), volumes: situation.members.sets.length };
  });
  const description = describeCommand(transition.command);
  const destructive = isDestructive(transition);
  const consequences = [
    `${transition.command}: ${description}`,
    ...describeOverwrites(overwrites),
    ...warnings,
  ].join(" ");
  const isSnapshot = transition.command === "Create Snapshot";
  const ask = isSnapshot ? snapshotMessages.confirmCreation : sessionMessages.confirmCommand;
  return {
    label: transition.command,
    action: actionOf(transition.command),
    description,
    steps: steps.map(titleOf),
    next: transition.next ?? state,
    overwrites,
    warnings,
    destructive,
    prompt: transition.aside ? null : ask(consequences),
  };
}
