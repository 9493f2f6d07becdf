/** The configuration that a session's hosts should have, and whether they have it. */
import { hash } from "node:crypto";
import type { HostView, SwapConfig } from "@/server/domain/hosts";
import { remembered } from "@/server/domain/remembered";
import type { Membership } from "@/server/domain/status/membership";
import { hostPolicyOf, swapLegOf } from "@/server/domain/swap/policy";
import type { SessionHost } from "@/server/domain/swap/readiness";
import type { Session } from "./session";

/** Long enough to find a failed array silent, and to fail over a large session. */
const TIME_OUT_MS = 60_000;

const digests = new WeakMap<Membership, string>();

function digestOf(members: Membership): string {
  const volumes = () => members.sets.map((set) => Object.values(set.volumes).sort().join()).sort();
  return remembered(digests, members, () => hash("sha256", volumes().join()).slice(0, 16));
}

/** Names one mirror for one stretch of being in sync. A revision adds the choices to it. */
const mirrorOf = ({ members, route, runtime }: Session) =>
  `${digestOf(members)}/${route.host}/${runtime.swap.epoch}/`;

export function seenBy(session: Session, host: HostView): SessionHost {
  const { id, address, info, devices, reading, problem, lastHeardAt } = host;
  const config = reading?.configs.get(session.id);
  const isCurrent =
    session.runtime.swap.wasInSync && !!config?.revision.startsWith(mirrorOf(session));
  return { id, address, info, devices, reading, problem, lastHeardAt, config, isCurrent };
}

/**
 * Null unless the mirror is in sync. A host knows of one session only, so it must not freeze and
 * thaw LSS pairs that another shares.
 */
export function wantedConfig(session: Session, host: HostView) {
  const { id, name, type, options, route, runtime, members } = session;
  const [policy, leg] = [hostPolicyOf(type, options), swapLegOf(route)];
  if (!policy || !leg || runtime.evidence[leg.to]?.kind !== "mirroring") return null;
  if (policy.hostType !== host.info?.type) return null;
  const awaitsSwap = policy.swaps && !policy.disabled && !runtime.swap.disabledBecause;
  const freezes =
    host.info.freezes &&
    policy.hostType === "zos" &&
    !leg.unguarded &&
    session.frozenWith.length === 0;
  const freeze = freezes ? options.aftersuspend : null;
  const revision = `${mirrorOf(session)}${awaitsSwap ? "swap" : "stay"}/${freeze ?? "none"}`;
  const build = (): SwapConfig => {
    const pairs = members
      .batches(leg)
      .flatMap((batch) => batch.pairs.map(({ source, target }) => ({ source, target })));
    return { id, name, revision, pairs, awaitsSwap, freeze, timeOutMs: TIME_OUT_MS };
  };
  return { revision, build };
}
