import snmp from "net-snmp";
import type { Trap } from "@/simulator/system";

const ENTERPRISE = "1.3.6.1.4.1.2.6.130";

/** Sends an SNMPv1 enterprise trap to a loopback port. Like any trap, it may be lost. */
export function sendTrap(port: number, { number, text }: Trap) {
  const session = snmp.createSession("127.0.0.1", "public", {
    trapPort: port,
    sourceAddress: "127.0.0.1",
    version: snmp.Version1,
  });
  session.on("error", () => undefined);
  const varbind = { oid: `${ENTERPRISE}.3.1`, type: snmp.ObjectType.OctetString, value: text };
  session.trap(`${ENTERPRISE}.${number}`, [varbind], "127.0.0.1", () => session.close());
}
