import { createSocket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";

/** Every SNMP message is a BER sequence. */
const BER_SEQUENCE = 0x30;

/**
 * Calls `onTrap` for each SNMP trap. Anyone can send one, so it is never read or believed: it
 * only brings the next poll forward.
 */
export async function listenForTraps(host: string, port: number, onTrap: () => void) {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  socket.on("message", (datagram) => {
    if (datagram[0] === BER_SEQUENCE) onTrap();
  });
  try {
    await once(socket.bind(port, host), "listening");
  } catch (error) {
    socket.close();
    throw error;
  }
  socket.on("error", () => undefined);
  return {
    port: socket.address().port,
    close: () => new Promise<void>((resolve) => socket.close(resolve)),
  };
}
