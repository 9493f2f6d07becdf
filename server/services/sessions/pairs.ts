import type { z } from "zod";
import { severityOf } from "@/server/domain/messages/message";
import { sessionMessages } from "@/server/domain/messages/sessions";
import type { Page } from "@/server/domain/paging";
import { volumeIn } from "@/server/domain/roles";
import { Membership } from "@/server/domain/status/membership";
import { pairViews } from "@/server/domain/status/pairs";
import type { PairView } from "@/server/domain/views";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";
import { chunksOf } from "@/server/store/sql";
import type { pairsInput } from "./inputs";
import { contains } from "./listings";

type Input = z.output<typeof pairsInput>;

function chosenRolePairs({ type, name }: Session, { rolePair }: Input) {
  const chosen = type.rolePairs.filter((one) => !rolePair || one.name === rolePair.toUpperCase());
  if (!rolePair || chosen.length > 0) return chosen;
  const known = type.rolePairs.map((one) => one.name);
  throw sessionMessages.noSuchRolePair(name, rolePair, known);
}

function chosenCopySets(session: Session, { copySet }: Input) {
  if (!copySet) return session.members.sets;
  const set = session.copySets.get(copySet.toUpperCase());
  if (!set) throw sessionMessages.noSuchCopySet(session.name, copySet);
  return [set];
}

/** It works a slice at a time, and describes only the page unless a filter needs every pair. */
export async function listPairs({ engine }: ServiceContext, input: Input): Promise<Page<PairView>> {
  const { offset, limit, state, errorsOnly, search } = input;
  const session = engine.sessions.named(input.name);
  const copySets = chosenCopySets(session, input);
  const passes = (pair: PairView) =>
    (!state || pair.state === state) && (!errorsOnly || severityOf(pair.lastResult) !== "info");

  const page: Page<PairView> = { rows: [], total: 0 };
  for (const rolePair of chosenRolePairs(session, input)) {
    for await (const slice of chunksOf(copySets)) {
      const sets = slice.filter((set) =>
        contains(search, volumeIn(set, rolePair.from), volumeIn(set, rolePair.to)),
      );
      const isOffPage = page.total + sets.length <= offset || page.rows.length === limit;
      if (isOffPage && !state && !errorsOnly) {
        page.total += sets.length;
        continue;
      }
      const situation = session.situation(new Membership(sets));
      for (const pair of pairViews(situation, session.survey, rolePair, session.refusals)) {
        if (passes(pair) && page.total++ >= offset && page.rows.length < limit)
          page.rows.push(pair);
      }
    }
  }
  return page;
}
