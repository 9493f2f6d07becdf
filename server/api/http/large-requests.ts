import type { FastifyReply } from "fastify";
import { serverMessages } from "@/server/domain/messages/server";
import { size } from "@/server/domain/words";
import { REQUEST_LIMITS } from "./limits";

/** It belongs to the process, as memory does. */
let heldInAll = 0;

/**
 * A body takes many times its size in memory until it is answered, so large ones share a limit.
 * Gives what to tell of this one's size, as that becomes known.
 */
export function roomFor({ raw: response }: FastifyReply): (bytes: number) => void {
  const { bodyBytes, largeBodiesBytes } = REQUEST_LIMITS;
  let held = 0;
  return (bytes) => {
    if (bytes <= Math.max(held, bodyBytes) || response.closed) return;
    if (heldInAll + bytes - held > largeBodiesBytes) {
      throw serverMessages.tooManyLarge(size(largeBodiesBytes));
    }
    if (held === 0) response.once("close", () => (heldInAll -= held));
    heldInAll += bytes - held;
    held = bytes;
  };
}
