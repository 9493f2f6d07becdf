import type { DeviceType, Family, LssId, SystemId, VolumeId } from "./ids";

/** One management address of a storage system. */
export interface Endpoint {
  host: string;
  port: number;
  username: string;
  password: string;
}

export interface ConnectionSettings {
  id: string;
  family: Family;
  /** Tried in turn: dual HMCs, or two clusters. */
  endpoints: Endpoint[];
}

export interface SystemInfo {
  id: SystemId;
  deviceType: DeviceType;
  name: string;
  /** What the array calls itself. */
  nativeId: string;
  wwnn: string;
}

export type VolumeFormat = "FB" | "CKD";

/** A 3390 cylinder: 15 tracks of 56,664 bytes. */
export const CYLINDER_BYTES = 849_960;

export interface VolumeInfo {
  id: VolumeId;
  name: string;
  /** Its LSS, I/O group or pool. */
  groupId: LssId;
  format: VolumeFormat;
  sizeBytes: number;
  spaceEfficient: boolean;
}

export type EndpointState = "connected" | "disconnected" | "untried";

export interface SystemHealth {
  state: "connecting" | "connected" | "silent";
  /** Why it is silent, and what to do. */
  problem: string | null;
  lastHeardAt: number | null;
  /** In the order of the connection's endpoints. */
  endpoints: EndpointState[];
}

export interface PortPair {
  source: string;
  target: string;
}

export interface LssPair {
  source: LssId;
  target: LssId;
}

export interface VolumePair {
  source: VolumeId;
  target: VolumeId;
}

export const lssPairKey = ({ source, target }: LssPair) => `${source}>${target}`;
