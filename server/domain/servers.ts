/** An active server and its standby. */

export interface ServerAddress {
  host: string;
  port: number;
}

export interface ServerRecord extends ServerAddress {
  /** The fingerprint of its key. */
  id: string;
  wrappedKey: string | null;
}

/** One server's time as the active one. */
export interface Term {
  /** Rises when a replica is promoted, which may not have seen the latest epochs. */
  timeline: number;
  epoch: number;
}

export const outranks = (one: Term, other: Term) =>
  one.timeline === other.timeline ? one.epoch > other.epoch : one.timeline > other.timeline;

export type PairStatus =
  | "No Standby"
  | "Not Paired"
  | "Synchronized"
  | "Synchronization Pending"
  | "Disconnected"
  | "Superseded";

export const DEFAULT_SERVER_PORT = 9559;

export const addressText = ({ host, port }: ServerAddress) =>
  `${host.includes(":") ? `[${host}]` : host}:${port}`;
