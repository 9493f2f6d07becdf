/** Making a session of pairs that already run. It overwrites nothing, so it needs no approval. */
import type { z } from "zod";
import { groupSystemOf, partOfSession } from "@/server/domain/discovery/ds";
import { clashOf, KINDS, obstacleOf, type Estate } from "@/server/domain/discovery/found";
import { optionsOfPace, optionsOfTuning } from "@/server/domain/discovery/options";
import { discoveryMessages } from "@/server/domain/messages/discovery";
import type { Refusal } from "@/server/domain/messages/message";
import { sessionType } from "@/server/domain/session-types/catalog";
import { changeOptions } from "@/server/domain/session-types/change-options";
import { count, listed } from "@/server/domain/words";
import { asRefusal } from "@/server/engine/arrays";
import type { Engine } from "@/server/engine/engine";
import { Session } from "@/server/engine/session";
import { audited, guarded } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { Review } from "@/server/services/copy-sets/review";
import { makeSession } from "@/server/services/sessions/settings";
import type { Listed } from "./discovery";
import type { planInput, takeOverInput } from "./inputs";
import { foundAs } from "./list";

type Refuse = (why: string) => Refusal;

const WARNINGS_SHOWN = 3;

/** A poll asks only about the masters of sessions, so this one is sought LSS by LSS. */
async function tuningOf({ arrays }: Engine, estate: Estate, chosen: Listed[], refuse: Refuse) {
  const systems = new Set(chosen.map(groupSystemOf));
  for (const system of systems) {
    for (const { lss, number } of estate.readings.get(system)?.members ?? []) {
      if (number !== chosen[0]?.group) continue;
      const address = { master: lss, number, subordinates: [] };
      const master = await asRefusal(() => arrays.driver(system).groups.master(address));
      if (master?.state !== "running") continue;
      if (master.subordinates + 1 === systems.size) return master.tuning;
      const arraysIn = count(master.subordinates + 1, "source system");
      throw refuse(`Its master drives ${arraysIn}. Choose its pairs on each, and no others.`);
    }
  }
  throw refuse("No master is forming its consistency groups. Start or resume it on the arrays.");
}

async function optionsFor(engine: Engine, estate: Estate, chosen: Listed[], refuse: Refuse) {
  const { group, pace } = chosen.find((one) => one.group !== undefined) ?? chosen[0] ?? {};
  if (typeof group === "number") {
    const why = partOfSession(chosen, estate);
    if (why) throw refuse(why);
    return optionsOfTuning(await tuningOf(engine, estate, chosen, refuse));
  }
  const options = pace ? optionsOfPace(pace) : {};
  if (!options) throw refuse("Its schedule is not one that a session can have.");
  return options;
}

/** What changes on the arrays, though no data does. */
function notesOn(chosen: Listed[], { keeper }: Session["type"]) {
  const freezes = chosen.some(({ kind }) => kind === "metro" || kind === "cascade");
  return [
    "Stop any other tool that manages these pairs, since two would undo each other's work.",
    freezes && "Its paths get the consistency-group option, so a failing pair holds host writes.",
    keeper === "lockstep" && "A port pairing, if there is one, replaces the ports of its paths.",
    keeper === "array" &&
      chosen.some(({ group }) => group === undefined) &&
      "Pairs that stand alone join one consistency group.",
    chosen.some(({ kind }) => kind === "cascade") &&
      "Unless the pairs were made for incremental resync, bypassing H2 will copy everything.",
    chosen.some(({ kind }) => kind === "copy") &&
      "Global Copy keeps no consistent copy. Start turns it into Metro Mirror.",
  ].filter((note) => typeof note === "string");
}

/** Everything is judged before anything is made, so that a refusal leaves nothing behind. */
async function planOf(context: ServiceContext, input: z.output<typeof planInput>) {
  const { engine, discovery } = context;
  const { estate, found } = await discovery.look({ fresh: true });
  const chosen = [...new Set(input.ids)].map((id) => foundAs(found, id));
  const names = chosen.map(({ name }) => name);
  const refuse: Refuse = (why) => discoveryMessages.cannotTakeOver(listed(names), why);
  const obstacle = clashOf(chosen) ?? chosen.map(obstacleOf).find(Boolean);
  if (obstacle) throw refuse(obstacle);

  const { types, start } = KINDS[foundAs(found, input.ids[0] ?? "").kind];
  const code = input.type ?? types[0];
  if (!types.some((one) => one === code)) throw discoveryMessages.otherType(code, types).at("type");
  const options = await optionsFor(engine, estate, chosen, refuse);
  const config = {
    description: "",
    locations: {},
    options: changeOptions(sessionType(code), {}, options),
  };
  const blank = { id: "", name: "", type: code, config, runtime: null, copySets: [], runs: [] };
  const trial = new Session(blank, engine);
  const candidates = chosen
    .flatMap(({ copySets }) => copySets)
    .map((volumes, index) => ({ line: index + 1, volumes }));
  const { judgement } = await Review.of(context, trial, { unit: "row", candidates, notes: [] });
  const refused = judgement.rows.find(({ verdict }) => verdict === "refused");
  if (refused) throw refuse(refused.messages.map(({ text }) => text).join(" "));

  trial.add(judgement.accepted.slice(0, 1));
  const warnings = new Set(judgement.rows.flatMap(({ messages }) => messages.map((m) => m.text)));
  const notes = [...notesOn(chosen, trial.type), ...[...warnings].slice(0, WARNINGS_SHOWN)];
  return { names, types, type: trial.type, start, options, sets: judgement.accepted, notes };
}

export const previewTakeOver = (context: ServiceContext, input: z.output<typeof planInput>) =>
  guarded(context, { needs: "operate", action: "Preview a takeover of replication" }, async () => {
    const { names, types, sets, notes } = await planOf(context, input);
    const summary = `The session takes over ${count(sets.length, "copy set")} from ${listed(names)}, and copies nothing anew.`;
    return {
      summary,
      notes,
      types: types.map((code) => ({ code, name: sessionType(code).name })),
      prompt: discoveryMessages.confirm([summary, ...notes].join(" ")),
    };
  });

export function takeOver(context: ServiceContext, input: z.output<typeof takeOverInput>) {
  const { engine, discovery, actor } = context;
  const { name, description } = input;
  const action = `Take over replication as session ${name}`;
  return audited(context, { needs: "operate", action, session: name, creates: true }, () =>
    discovery.turns.run(async () => {
      const { names, type, start, options, sets } = await planOf(context, input);
      const session = await makeSession(context, { name, type: type.code, description, options });
      try {
        await engine.addCopySets(session, sets, actor.name);
        const said = await engine.takeOver(session, start, actor.name);
        const done = discoveryMessages.takenOver(name, sets.length, names);
        return { messages: [done, ...said.slice(0, -1)] };
      } catch (error) {
        // One that got further stays, since it is now what shows the pairs and their trouble.
        if (session.isDefined) await engine.deleteSession(session);
        throw error;
      }
    }),
  );
}
