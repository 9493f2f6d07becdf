import type { ReactNode } from "react";
import { useConnection } from "@/components/api/live";
import { ExposureBadge } from "@/components/rpo/exposure-badge";
import { cascadedFrom } from "@/components/rpo/role-pairs";
import { SessionRecoverable, StateText, StatusBadge } from "@/components/sessions/badges";
import { formatDuration } from "@/components/ui/format";
import { Time } from "@/components/ui/time";
import type { State } from "@/server/domain/session-types/definition";
import type { Session, SessionProps } from "./session";

const asLastHeard = ({ rolePairs }: Session) =>
  rolePairs.some(({ stale }) => stale) ? ", when last heard" : "";

const isFlashOnly = ({ rolePairs }: Session) => rolePairs.every(({ kind }) => kind === "FC");

const MEANINGS: Record<State, (session: Session) => string> = {
  Defined: () => "Nothing is set up on the storage systems.",
  Preparing: (session) =>
    isFlashOnly(session)
      ? "The FlashCopy is being prepared."
      : `Copying ${session.route}${asLastHeard(session)}.`,
  Prepared: (session) =>
    isFlashOnly(session)
      ? "The FlashCopy is ready to Flash."
      : `Mirroring ${session.route}${asLastHeard(session)}.`,
  Suspending: ({ route }) => `Copying ${route} is coming to a stop.`,
  Suspended: ({ route }) => `Copying ${route} has stopped.`,
  SuspendedH1H3: () => "Copying from H1 to site 3 has stopped.",
  SuspendedH2H3: () => "Copying from H2 to site 3 has stopped.",
  Recovering: ({ snapshots }) =>
    snapshots ? "The volumes are being restored." : "The copy is being made ready for hosts.",
  "Target Available": ({ snapshots }) =>
    snapshots ? "Snapshots have been taken." : "Hosts can use the target volumes.",
  Flashing: () => "A point-in-time copy is being made.",
  Terminating: () => "The pairs are being removed from the storage systems.",
};

/** Three facts that are often taken for one, each with its reason. */
export function Facts({ session }: SessionProps) {
  const { recoverable, exposureSeconds } = session;
  const middle = cascadedFrom(session);
  return (
    <div className="divide-line bg-surface grid rounded-lg border max-md:divide-y md:grid-cols-[3fr_4fr_4fr] md:divide-x">
      <Fact name="State" value={<StateText session={session} />}>
        {MEANINGS[session.state](session)} The active host is {session.activeHost}.
      </Fact>
      <Fact name="Status" value={<StatusBadge status={session.status} look="large" />}>
        {session.statusReason}
      </Fact>
      <Fact name="Recoverable" value={<SessionRecoverable session={session} look="large" />}>
        {recoverable.reason}
        {recoverable.at !== null && (
          <span className="block">
            The copy is as of <Time at={recoverable.at} />.
          </span>
        )}
        {exposureSeconds !== null && (
          <span className="block">
            Data exposure: {formatDuration(exposureSeconds)}
            {middle && ` behind ${middle}`}. <ExposureBadge view={session.globalMirror} />
          </span>
        )}
      </Fact>
    </div>
  );
}

function Fact({ name, value, children }: { name: string; value: ReactNode; children: ReactNode }) {
  const isStale = useConnection().state === "lost";
  return (
    <div role="group" aria-label={name} className="px-4 py-3">
      <p aria-hidden={!isStale} className="eyebrow">
        {name}
        {isStale && " (last known)"}
      </p>
      <p role="status" className="mt-1 text-lg font-semibold">
        {value}
      </p>
      <p className="text-muted mt-0.5 wrap-anywhere">{children}</p>
    </div>
  );
}
