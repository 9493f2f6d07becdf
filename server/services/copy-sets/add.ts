import { ACCESS } from "@/server/domain/connections";
import type { Candidate } from "@/server/domain/copy-sets/candidate";
import { match, poolsOf, type Selection } from "@/server/domain/copy-sets/match";
import { matchNames } from "@/server/domain/copy-sets/match-names";
import type { Report, RowChoice } from "@/server/domain/copy-sets/report";
import { familyOf, parseVolumeId } from "@/server/domain/ids";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { Refusal } from "@/server/domain/messages/message";
import { ROLES, type Role } from "@/server/domain/roles";
import { goesByName } from "@/server/domain/volume-references";
import type { Session } from "@/server/engine/session";
import { audited, guarded, type Attempt } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { giveWay, inSlices } from "@/server/services/in-slices";
import { factsOfSystems, findVolumeFacts } from "@/server/store/volume-facts";
import { inTurn, Review } from "./review";

interface Matching {
  selection: Selection;
  /** Matches the n-th volumes of each role, whatever their names or numbers. */
  inOrder?: boolean;
  /** The H1 volumes of the matches to leave out. */
  except?: string[];
}

interface Listing {
  copySets: Candidate["volumes"][];
}

type Request = RowChoice & { session: string };

const attempt = (session: string, verb: string): Attempt => ({
  needs: "operate",
  action: `${verb} copy sets for session ${session}`,
  session,
});

/** What `addCopySets` would do with a selection. */
export const matchCopySets = (context: ServiceContext, input: Request & Matching) =>
  guarded(context, attempt(input.session, "Match"), async () => {
    const session = context.engine.sessions.named(input.session);
    return (await reviewMatches(context, session, input)).preview(input);
  });

/** Adds the valid ones among listed or matched copy sets or, with `check`, only judges them. */
export function addCopySets(
  context: ServiceContext,
  input: Request & (Listing | Matching) & { check?: boolean },
): Promise<Report> {
  const run = input.check ? guarded : audited;
  return run(context, attempt(input.session, "Add"), async () => {
    const session = context.engine.sessions.named(input.session);
    const review = () =>
      "copySets" in input
        ? reviewList(context, session, input)
        : reviewMatches(context, session, input);
    if (input.check) return (await review()).preview(input);
    return inTurn(session, async () => (await review()).admit(input));
  });
}

async function reviewList(context: ServiceContext, session: Session, { copySets }: Listing) {
  refuseOtherRoles(session, copySets);
  const candidates = copySets.map((volumes, index) => ({ line: index + 1, volumes }));
  const review = await Review.of(context, session, { unit: "row", candidates, notes: [] });

  // With only one copy set asked for, its fault is the request's, and belongs in the event log.
  const [first] = review.judgement.rows;
  const cause = copySets.length === 1 && first?.verdict === "refused" && first.messages[0];
  if (cause) throw new Refusal("invalid", cause.id, cause.text);
  return review;
}

async function reviewMatches(context: ServiceContext, session: Session, input: Matching) {
  refuseOtherRoles(session, [input.selection]);
  const { proposal, known } = await propose(context, session.type.roles, input);
  const left = new Set(input.except?.map(parseVolumeId));
  const candidates = proposal.candidates.filter(({ volumes }) => !left.has(volumes.H1));
  return Review.of(context, session, { ...proposal, candidates }, known);
}

async function propose({ db, inventory }: ServiceContext, roles: readonly Role[], input: Matching) {
  const systems = [...new Set(Object.values(input.selection).map(({ system }) => system))];
  const families = new Set(systems.map((system) => ACCESS[familyOf(system)].name));
  if (families.size > 1) throw copySetMessages.familiesSelected([...families]);
  if (systems.some(goesByName)) {
    await inventory.catchUp(systems);
    const known = await factsOfSystems(db, systems);
    return { known, proposal: await inSlices(matchNames(input, roles, [...known.values()])) };
  }
  const pools = await inSlices(poolsOf(input.selection, roles));
  const wanted = pools.flatMap(({ volumes }) => volumes);
  const known = await findVolumeFacts(db, wanted, giveWay);
  return { known, proposal: await inSlices(match(pools, known, input.inOrder)) };
}

function refuseOtherRoles({ type }: Session, given: Partial<Record<Role, unknown>>[]) {
  const other = ROLES.find(
    (role) => !type.roles.includes(role) && given.some((each) => each[role] !== undefined),
  );
  if (other) throw copySetMessages.noSuchRole(type.name, other, type.roles);
}
