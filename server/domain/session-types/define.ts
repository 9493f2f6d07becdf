import { deviceTypesOf } from "@/server/domain/ids";
import type { Role } from "@/server/domain/roles";
import { rankOf } from "./commands";
import type { CopyKind, RolePair, Route, SessionType } from "./definition";
import { everywhere } from "./recipes";

type PairSpec = `${Role}-${Role} ${CopyKind}`;

/** A definition as it is written. Unless it says otherwise, it is for every DS system. */
export type Draft = Omit<SessionType, "rolePairs" | "deviceTypes" | "commands" | "keeper"> &
  Partial<Pick<SessionType, "deviceTypes" | "keeper">> & { rolePairs: PairSpec[] };

function rolePair(spec: PairSpec): RolePair {
  const [first, second, kind] = spec.split(/[- ]/) as [Role, Role, CopyKind];
  // A practice pair is named from its host role, but copies towards it.
  const practice = kind === "FC" && first.startsWith("H") && second.startsWith("I");
  const [from, to] = practice ? [second, first] : [first, second];
  return { name: `${first}-${second}`, kind, from, to };
}

export function define({ keeper = "lockstep", ...draft }: Draft): SessionType {
  const rolePairs = draft.rolePairs.map(rolePair);
  const complete = (route: Route): Route => ({
    ...route,
    transitions: [...route.transitions, ...everywhere(route, { keeper, rolePairs })],
  });
  const [first, ...rest] = draft.routes;
  const routes = [complete(first), ...rest.map(complete)] as const;
  const labels = routes.flatMap(({ transitions }) => transitions.map(({ command }) => command));
  const commands = [...new Set(labels)].sort((one, other) => rankOf(one) - rankOf(other));
  return { deviceTypes: deviceTypesOf("ds"), ...draft, keeper, rolePairs, routes, commands };
}
