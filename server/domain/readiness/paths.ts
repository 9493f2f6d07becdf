/** The paths that a DS session copies over, and those that it would come home by. */
import { numberOf, systemOf } from "@/server/domain/ids";
import { machineOf, samePorts } from "@/server/domain/paths/ports";
import type { Path } from "@/server/domain/readings";
import { siteOf } from "@/server/domain/roles";
import { isKeptLeg, type Link } from "@/server/domain/session-types/definition";
import type { Situation } from "@/server/domain/status/survey";
import { lssPairKey, type LssPair } from "@/server/domain/storage";
import { listed } from "@/server/domain/words";
import type { SessionFacts } from "./facts";

export const shortLss = (lss: string) => `${machineOf(systemOf(lss))}:${numberOf(lss)}`;

export const listedLssPairs = (lssPairs: LssPair[]) =>
  listed(
    lssPairs.map(({ source, target }) => `${shortLss(source)} to ${shortLss(target)}`),
    3,
  );

export const pathLegs = ({ route }: Pick<Situation, "route">) =>
  route.legs.filter((leg) => !isKeptLeg(leg));

/** From each site that could be recovered at, the link that would copy back to the host's. */
function waysBack({ type, route }: Situation): Link[] {
  const firstLegs = type.routes.flatMap(({ legs }) => legs.slice(0, 1));
  return pathLegs({ route }).flatMap(
    (leg) =>
      firstLegs.find(
        ({ from, to }) => siteOf(from) === siteOf(leg.to) && siteOf(to) === siteOf(route.host),
      ) ?? [],
  );
}

/** A silent array's paths are not known, so they are left out. */
function lssPairsWhere(
  { members, arrays }: Situation,
  link: Link,
  test: (path: Path | undefined) => boolean,
): LssPair[] {
  return members.batches(link).flatMap(({ source, lssPairs }) => {
    const paths = arrays(source).reading?.paths;
    return paths ? lssPairs.filter((lssPair) => test(paths.get(lssPairKey(lssPair)))) : [];
  });
}

function eachLink(
  situation: Situation,
  links: Link[],
  test: (path: Path | undefined) => boolean,
  say: (link: string, lssPairs: string) => string,
) {
  return links.map((link) => {
    const found = lssPairsWhere(situation, link, test);
    return found.length > 0 && say(`from ${link.from} to ${link.to}`, listedLssPairs(found));
  });
}

export const singlePaths = ({ situation }: SessionFacts) =>
  eachLink(
    situation,
    [...pathLegs(situation), ...waysBack(situation)],
    (path) => path?.state === "up" && path.ports.length === 1,
    (link, lssPairs) => `One port pair is all that joins ${lssPairs}, for copying ${link}.`,
  );

export const missingWaysBack = ({ situation }: SessionFacts) =>
  eachLink(
    situation,
    waysBack(situation),
    (path) => !path || path.state === "down",
    (link, lssPairs) => `No working path joins ${lssPairs}, for copying back ${link}.`,
  );

export const unpairedPaths = ({ situation, pairing }: SessionFacts) =>
  eachLink(
    situation,
    pathLegs(situation),
    (path) => !!path?.ports.length && !samePorts(pairing(path) ?? path.ports, path.ports),
    (_, lssPairs) => `The ports that join ${lssPairs} are not those of the port pairing.`,
  );
