import type { Candidate } from "@/server/domain/copy-sets/candidate";
import { match, poolsOf, type Selection } from "@/server/domain/copy-sets/match";
import type { Report, RowChoice } from "@/server/domain/copy-sets/report";
import { parseVolumeId } from "@/server/domain/ids";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { Refusal } from "@/server/domain/messages/message";
import { ROLES, type Role } from "@/server/domain/roles";
import type { Session } from "@/server/engine/session";
import { audited, guarded, type Attempt } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { findVolumeFacts } from "@/server/store/volume-facts";
import { inSlices } from "./in-slices";
import { Review } from "./review";

interface Matching {
  selection: Selection;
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
    const review = await ("copySets" in input
      ? reviewList(context, session, input)
      : reviewMatches(context, session, input));
    return input.check ? review.preview(input) : review.admit(input);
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
  const pools = await inSlices(poolsOf(input.selection, session.type.roles));
  const wanted = pools.flatMap(({ volumes }) => volumes);
  const known = await findVolumeFacts(context.db, wanted);
  const proposal = await inSlices(match(pools, known));

  const left = new Set(input.except?.map(parseVolumeId));
  const candidates = proposal.candidates.filter(({ volumes }) => !left.has(volumes.H1));
  return Review.of(context, session, { ...proposal, candidates }, known);
}

function refuseOtherRoles({ type }: Session, given: Partial<Record<Role, unknown>>[]) {
  const other = ROLES.find(
    (role) => !type.roles.includes(role) && given.some((each) => each[role] !== undefined),
  );
  if (other) throw copySetMessages.noSuchRole(type.name, other, type.roles);
}
