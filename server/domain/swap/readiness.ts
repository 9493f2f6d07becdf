/** Whether hosts could be swapped now, and if not, why. */
import type { HostView, LoadedConfig, MemberState } from "@/server/domain/hosts";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import type { Situation } from "@/server/domain/status/survey";
import type { HyperSwapView, MemberView } from "@/server/domain/views";
import { listed } from "@/server/domain/words";
import { hostPolicyOf, swapLegOf } from "./policy";

/** A host that a session is associated with. */
export interface SessionHost extends HostView {
  /** What it has loaded for the session, of any revision. */
  config: LoadedConfig | undefined;
  /** That is the configuration of the mirror as it is now. */
  isCurrent: boolean;
}

export const hostName = ({ info, address }: HostView) => info?.name ?? address;

/** The host that has frozen the mirror by itself since it was last in sync, if one has. */
export const freezerOf = ({ hosts }: Situation) =>
  hosts.find(({ isCurrent, config }) => isCurrent && config?.frozeAt);

const HOST_WORDS = { zos: "z/OS", open: "open-systems" };

const NOT_READY: Record<MemberState["standing"], (member: MemberState) => string | null> = {
  ready: () => null,
  quiesced: () => "It is quiesced for a swap.",
  swapped: () => "It has swapped, and waits to resume.",
  failed: ({ reason }) => reason ?? "It failed validation.",
  partitioned: ({ reason }) => `It was partitioned out. ${reason ?? ""}`.trim(),
};

function membersOf(host: SessionHost): MemberView[] {
  const all = (reason: string) =>
    (host.reading?.members ?? [hostName(host)]).map((name) => ({
      name,
      partitioned: false,
      reason,
    }));
  if (!host.reading) return all(host.problem ?? "It has not answered yet.");
  if (!host.config || !host.isCurrent) return all("The configuration is not loaded.");
  return host.config.members.map((member) => ({
    name: member.name,
    partitioned: member.standing === "partitioned",
    reason: NOT_READY[member.standing](member),
  }));
}

/** What stands between the session's hosts and their part, be it a swap or only a freeze. */
function hostObstacle({ type, options, hosts, route, frozenWith }: Situation): string | null {
  const policy = hostPolicyOf(type, options);
  if (!policy) return null;
  if (hosts.length === 0) {
    return `No ${HOST_WORDS[policy.hostType]} host has the ${route.host} volumes. Add one under Hosts.`;
  }
  if (!policy.swaps && frozenWith.length > 0) {
    return `Hosts would thaw LSS pairs that it shares with ${listed(frozenWith)}, so only Lockstep freezes it.`;
  }
  const unable = hosts.find(({ info }) => !policy.swaps && info?.freezes === false);
  if (unable) return `${hostName(unable)} does not offer a hardened freeze.`;
  const members = hosts.flatMap(membersOf).filter(({ partitioned }) => !partitioned);
  const unready = members.find(({ reason }) => reason !== null);
  if (unready) return `${unready.name} is not ready. ${unready.reason ?? ""}`;
  return members.length === 0 ? "Every member has been partitioned out." : null;
}

/** A swap must lose no acknowledged write, so a copy that is merely consistent will not do. */
export function mirrorObstacle(situation: Situation): string | null {
  const leg = swapLegOf(situation.route);
  if (!leg || situation.runtime.evidence[leg.to]?.kind !== "mirroring") {
    return "Metro Mirror is not in sync.";
  }
  if (freezerOf(situation)) {
    return "A host has frozen the mirror.";
  }
  const { verdict, reason } = recoverabilityOf(situation, leg.to);
  return verdict === "Yes" ? null : reason;
}

export function swapObstacle(situation: Situation): string | null {
  const policy = hostPolicyOf(situation.type, situation.options);
  if (!policy?.swaps) return "HyperSwap is not switched on in the session's properties.";
  if (policy.disabled) return "The operator has disabled HyperSwap.";
  const { disabledBecause } = situation.runtime.swap;
  if (disabledBecause) return `Lockstep has disabled HyperSwap. ${disabledBecause}`;
  return mirrorObstacle(situation) ?? hostObstacle(situation);
}

export function hyperSwapView(situation: Situation): HyperSwapView | null {
  const policy = hostPolicyOf(situation.type, situation.options);
  if (!policy) return null;
  return {
    hostType: policy.hostType,
    swaps: policy.swaps,
    disabled: policy.disabled || situation.runtime.swap.disabledBecause !== null,
    obstacle: policy.swaps ? swapObstacle(situation) : hostObstacle(situation),
    hosts: situation.hosts.map((host) => ({
      id: host.id,
      name: hostName(host),
      address: host.address,
      members: membersOf(host),
    })),
    last: situation.runtime.swap.last,
  };
}
