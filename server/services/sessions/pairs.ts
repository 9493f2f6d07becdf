import type { z } from "zod";
import { severityOf } from "@/server/domain/messages/message";
import { sessionMessages } from "@/server/domain/messages/sessions";
import type { Page } from "@/server/domain/paging";
import { volumeIn, type CopySet } from "@/server/domain/roles";
import { Membership } from "@/server/domain/status/membership";
import { pairViews } from "@/server/domain/status/pairs";
import type { PairView } from "@/server/domain/views";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";
import { copySetsNamed } from "@/server/services/copy-sets/list";
import { namesIn, searchIn } from "@/server/services/storage/volume-names";
import { chunksOf } from "@/server/store/sql";
import type { pairsInput } from "./inputs";

type Input = z.output<typeof pairsInput>;

function chosenRolePairs({ type, name }: Session, { rolePair }: Input) {
  const chosen = type.rolePairs.filter((one) => !rolePair || one.name === rolePair.toUpperCase());
  if (!rolePair || chosen.length > 0) return chosen;
  const known = type.rolePairs.map((one) => one.name);
  throw sessionMessages.noSuchRolePair(name, rolePair, known);
}

/** It works a slice at a time, and describes only the page unless a filter needs every pair. */
export async function listPairs(context: ServiceContext, input: Input) {
  const { offset, limit, state, errorsOnly, search, copySet } = input;
  const session = context.engine.sessions.named(input.name);
  const fits = await searchIn(context, session, search);
  const copySets = copySet
    ? await copySetsNamed(context, session, [copySet])
    : session.members.sets;
  const passes = (pair: PairView) =>
    (!state || pair.state === state) && (!errorsOnly || severityOf(pair.lastResult) !== "info");

  const page: Page<PairView> = { rows: [], total: 0 };
  for (const rolePair of chosenRolePairs(session, input)) {
    const describe = (sets: CopySet[]) => {
      const situation = session.situation(new Membership(sets));
      return pairViews(situation, session.survey, rolePair, session.refusals);
    };
    const isFound = (set: CopySet) =>
      fits(volumeIn(set, rolePair.from)) || fits(volumeIn(set, rolePair.to));

    for await (const slice of chunksOf(copySets)) {
      const sets = search ? slice.filter(isFound) : slice;
      const first = Math.max(0, offset - page.total);
      const onPage = <Row>(rows: Row[]) => rows.slice(first, first + limit - page.rows.length);
      const passing = state || errorsOnly ? describe(sets).filter(passes) : undefined;
      page.rows.push(...(passing ? onPage(passing) : describe(onPage(sets))));
      page.total += (passing ?? sets).length;
    }
  }
  const ids = page.rows.flatMap(({ source, target }) => [source, target]);
  return { ...page, names: await namesIn(context, session, ids) };
}
