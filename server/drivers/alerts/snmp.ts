/** Traps as docs/LOCKSTEP-MIB.txt defines them. */
import { randomBytes } from "node:crypto";
import snmp from "net-snmp";
import { TRAP_PORT } from "@/server/domain/alerts/channels";
import { CONDITIONS } from "@/server/domain/alerts/conditions";
import { clipped, oneLine, summaryOf, type Digest } from "@/server/domain/alerts/digest";
import type { Destination } from "@/server/domain/alerts/settings";
import { resolveUdp, type Sender } from "./sender";

/** A placeholder under `experimental`: the project has no enterprise number. */
const ROOT = "1.3.6.1.3.9559";
const TEST_TRAP = 100;
const SEVERITIES = { info: 1, warning: 2, error: 3 };
/** So that a trap fits one Ethernet frame. */
const [TEXT_BYTES, NAME_BYTES] = [600, 128];

const PRIVACY = {
  aes: snmp.PrivProtocols.aes,
  aes256: snmp.PrivProtocols.aes256b,
  none: snmp.PrivProtocols.none,
};

/** RFC 3411's format 5, octets chosen locally, under the reserved enterprise 0. */
export const newEngineId = () => `8000000005${randomBytes(8).toString("hex")}`;

function varbindsOf(digest: Digest, server: string): snmp.Varbind[] {
  const { lead, total, conditions } = digest;
  const number = (value: number) => ({ type: snmp.ObjectType.Integer, value });
  const text = (words: string, bytes = NAME_BYTES) => {
    return {
      type: snmp.ObjectType.OctetString,
      value: Buffer.from(clipped(oneLine(words), bytes)),
    };
  };
  return [
    number(SEVERITIES[lead.severity]),
    text(lead.messageId),
    text(lead.session ?? ""),
    text(summaryOf(digest), TEXT_BYTES),
    number(total),
    text(conditions.join(",")),
    text(new Date(lead.at).toISOString()),
    text(server),
  ].map((varbind, at) => ({ oid: `${ROOT}.1.${at + 1}.0`, ...varbind }));
}

const ENGINE_START = Date.UTC(2025, 0, 1);

/**
 * net-snmp gives every v3 trap the engine time 0, which RFC 3414 makes a replay 150 s after the
 * first. This clock runs on over restarts and takeovers, so the engine never boots again.
 */
function keepEngineTime(session: snmp.Session) {
  const send = session.send.bind(session);
  session.send = (request, noWait) => {
    const { message } = request as unknown as { message: { msgSecurityParameters: object } };
    Object.assign(message.msgSecurityParameters, {
      msgAuthoritativeEngineBoots: 1,
      msgAuthoritativeEngineTime: Math.floor((Date.now() - ENGINE_START) / 1000),
    });
    return send(request, noWait);
  };
  return session;
}

async function openSession(manager: Destination<"snmpv2c" | "snmpv3">, signal: AbortSignal) {
  const { address, type: transport } = await resolveUdp(manager.host, signal);
  const options = { transport, trapPort: manager.port ?? TRAP_PORT };
  if (manager.kind === "snmpv2c") {
    return snmp.createSession(address, manager.community, { ...options, version: snmp.Version2c });
  }
  const user = {
    name: manager.username,
    level: manager.privPassword ? snmp.SecurityLevel.authPriv : snmp.SecurityLevel.authNoPriv,
    authProtocol: snmp.AuthProtocols[manager.authProtocol],
    authKey: manager.authPassword,
    privProtocol: PRIVACY[manager.privProtocol],
    privKey: manager.privPassword,
  };
  return keepEngineTime(
    snmp.createV3Session(address, user, { ...options, engineID: manager.engineId }),
  );
}

export const sendTrap: Sender<"snmpv2c" | "snmpv3"> = async (manager, digest, sending) => {
  const session = await openSession(manager, sending.signal);
  sending.signal.addEventListener("abort", () => session.close());
  const { condition } = digest.lead;
  const oid = `${ROOT}.0.${condition === "test" ? TEST_TRAP : CONDITIONS[condition].trap}`;
  await new Promise<void>((resolve, reject) => {
    session.on("error", reject);
    session.trap(oid, varbindsOf(digest, sending.server), (error) => {
      if (error) reject(error);
      else resolve();
    });
  });
};
