import type { Endpoint } from "@/server/domain/storage";

/** A signed-in DS CLI session, which takes one line at a time. */
export interface Shell {
  readonly isOpen: boolean;
  /** The text of the answer; null if the session ended, or was closed, before it came. */
  ask(line: string): Promise<string | null>;
  close(): void;
}

/** Signs in, giving up when `signal` aborts. Any other failure is an ArrayError. */
export type OpenShell = (
  endpoint: Endpoint,
  signal: AbortSignal,
) => Promise<Shell | "wrong-password">;

export const addressOf = ({ host, port }: Endpoint) => `${host}:${port}`;
