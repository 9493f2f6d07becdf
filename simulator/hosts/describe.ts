import { standingOf } from "./members";
import { isQuiesced, type Config, type Host, type Member } from "./model";

const reportMember = (member: Member) => ({
  name: member.name,
  standing: standingOf(member),
  reason: member.failure ?? null,
  on: member.on,
});

/** As the reply to `read` has it. */
export const reportConfig = ({ id, revision, members, swap, ioFailure, frozeAt }: Config) => ({
  id,
  revision,
  members: members.map(reportMember),
  swap: swap
    ? {
        id: swap.id,
        phase: swap.phase,
        pausedMs: swap.endedAt === undefined ? null : Math.max(swap.endedAt - swap.beganAt, 0),
      }
    : null,
  failedVolume: ioFailure?.volume ?? null,
  frozeAt: frozeAt ?? null,
});

/** As the simulator's status has it. */
export const describeHost = (host: Host) => ({
  name: host.name,
  type: host.type,
  site: host.site,
  username: host.username,
  password: host.password,
  members: [...host.memberNames],
  freezes: host.freezes,
  failed: host.isFailed,
  muted: host.isMuted,
  failedLogins: host.failedLogins,
  faults: structuredClone(host.faults),
  quiesced: [...host.configs.values()].some(isQuiesced),
  configs: [...host.configs.values()].map((config) => ({
    ...reportConfig(config),
    name: config.name,
    pairs: config.pairs.size,
    awaitsSwap: config.awaitsSwap,
    freeze: config.freeze,
    quiesced: isQuiesced(config),
    members: config.members.map((member) => ({ ...reportMember(member), writes: member.writes })),
  })),
});
