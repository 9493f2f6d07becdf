import type { ContainerId, DeviceType, Family, LssId, SystemId, VolumeId } from "./ids";

/** One management address of a storage system. */
export interface Endpoint {
  host: string;
  port: number;
  username: string;
  /** With a private key, its passphrase or nothing. */
  password: string;
  privateKey?: string;
}

/** What a system shows, before any password is sent, to prove which one it is. */
export interface Identity {
  kind: "host key" | "certificate";
  /** SHA256: and the digest in base64, as OpenSSH prints it. */
  fingerprint: string;
  /** A key's type, or a certificate's subject and expiry. */
  description: string;
}

export interface ConnectionSettings {
  id: string;
  family: Family;
  /** Tried in turn: dual HMCs, two clusters, or a system's nodes. */
  endpoints: Endpoint[];
  /** Of the identity that an administrator accepted. A family that has one talks to no other. */
  fingerprint?: string;
}

export interface SystemInfo {
  id: SystemId;
  deviceType: DeviceType;
  name: string;
  /** What the array calls itself. */
  nativeId: string;
  wwnn: string;
  /** Where they differ within a family. */
  traits?: SystemTraits;
}

export interface SystemTraits {
  codeLevel: string;
  /** Whether that code has Metro Mirror and Global Mirror. */
  mirrors: boolean;
  /** Its management addresses, which share a port and credentials. */
  hosts: string[];
  /** The most that the array takes of each. */
  limits: Partial<Record<Limited, number>>;
}

export type Limited =
  "mirrors" | "mirrorGroups" | "flashGroups" | "flashesPerGroup" | "volumesPerGroup";

export type VolumeFormat = "FB" | "CKD";

/** A 3390 cylinder: 15 tracks of 56,664 bytes. */
export const CYLINDER_BYTES = 849_960;

export interface VolumeInfo {
  id: VolumeId;
  name: string;
  /** Never another volume's. Null where an ID is as good. */
  uid: string | null;
  groupId: ContainerId;
  /** Of its pool or I/O group. */
  groupName: string | null;
  format: VolumeFormat;
  sizeBytes: number;
  spaceEfficient: boolean;
}

export type EndpointState = "connected" | "disconnected" | "untried";

export interface SystemHealth {
  state: "connecting" | "connected" | "silent";
  /** Why it is silent, and what to do. */
  problem: string | null;
  /** It shows another host key or certificate than the one that was accepted. */
  identityChanged: boolean;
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
