/** All that a readiness check may look at. None of it costs an array command. */
import type { LssId, SystemId, VolumeId } from "@/server/domain/ids";
import type { Situation, Survey } from "@/server/domain/status/survey";
import type { LssPair, PortPair } from "@/server/domain/storage";
import type { SessionView } from "@/server/domain/views";
import type { Rise } from "./trend";

/** What is the same for every session. */
export interface ServerFacts {
  now: number;
  certificateWarnings: string[];
  backups: { newestAt: number | null; failure: string | null };
  /** Null if there is none. Its silent systems are null while it is not heard. */
  standby: { address: string; silent: SystemId[] | null } | null;
}

/** How a session's volumes differ from what their arrays last listed. */
export interface VolumeChanges {
  missing: VolumeId[];
  resized: VolumeId[];
}

/** What else is on one of the LSS pairs that a session copies over. */
export interface Neighbours extends LssPair {
  sessions: string[];
  /** How many pairs on it belong to no session. */
  foreignPairs: number;
}

export interface SessionFacts {
  view: SessionView;
  situation: Situation;
  survey: Survey;
  server: ServerFacts;
  volumes: VolumeChanges;
  /** Only the LSS pairs that it does not have to itself. */
  neighbours: Neighbours[];
  /** The volumes in no session, on each LSS that its hosts' volumes are mirrored from. */
  looseVolumes: Map<LssId, VolumeId[]>;
  /** Null unless the data exposure is climbing. */
  rise: Rise | null;
  /** When it last passed a drill. */
  drilledAt: number | null;
  /** The ports that the administrator wants between two LSSs, if any. */
  pairing: (lssPair: LssPair) => PortPair[] | undefined;
}
