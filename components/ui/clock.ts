import { createStore } from "./store";

/** The server stamps every time that is shown, so ages are measured by its clock. */
let serverAheadMs = 0;

export const serverNow = () => Date.now() + serverAheadMs;

const now = createStore(serverNow());
if (typeof window !== "undefined") setInterval(() => now.set(serverNow()), 1000);

/** The Date header has whole seconds and arrives late, so a small difference means nothing. */
const TOLERANCE_MS = 3000;

export function noteServerDate(header: string | null) {
  const ahead = Date.parse(header ?? "") + 500 - Date.now();
  if (Math.abs(ahead - serverAheadMs) > TOLERANCE_MS) serverAheadMs = ahead;
}

/** The time, to the second. */
export const useNow = now.useValue;
