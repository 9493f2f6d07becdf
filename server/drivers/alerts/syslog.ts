import { createSocket } from "node:dgram";
import { once } from "node:events";
import type { Socket } from "node:net";
import { connect } from "node:tls";
import { FACILITIES, SYSLOG_PORTS } from "@/server/domain/alerts/channels";
import { clipped, oneLine, summaryOf, type Digest } from "@/server/domain/alerts/digest";
import { tlsOptions, type TlsTarget } from "@/server/drivers/tls";
import { within } from "@/server/drivers/waiting";
import { openTcp, resolveUdp, type Sender, type Sending } from "./sender";

/** The number that RFC 5612 reserves for examples: the project has none of its own. */
const SD_ID = "lockstep@32473";
const SEVERITIES = { error: 3, warning: 4, info: 6 };
/** What RFC 5424 says that every receiver should accept. */
const RECORD_BYTES = 2_048;
const PARAMETER_BYTES = 256;
const CLOSING_MS = 2_000;

/** RFC 5424. The byte order mark says that the text is UTF-8. */
function recordOf(digest: Digest, facility: number, server: string): Buffer {
  const { at, severity, messageId, condition, session } = digest.lead;
  const parameters = Object.entries({
    condition,
    ...(session !== null && { session }),
    count: String(digest.total),
    conditions: digest.conditions.join(","),
  }).map(([name, value]) => {
    return `${name}="${clipped(oneLine(value), PARAMETER_BYTES).replace(/["\\\]]/g, "\\$&")}"`;
  });
  const start = [
    `<${facility * 8 + SEVERITIES[severity]}>1`,
    new Date(at).toISOString(),
    /^[!-~]{1,255}$/.test(server) ? server : "-",
    "lockstep",
    process.pid,
    messageId,
    `[${SD_ID} ${parameters.join(" ")}]`,
    "\uFEFF",
  ].join(" ");
  return Buffer.from(start + clipped(summaryOf(digest), RECORD_BYTES - Buffer.byteLength(start)));
}

async function sendDatagram({ host, port }: TlsTarget, record: Buffer, signal: AbortSignal) {
  const { address, type } = await resolveUdp(host, signal);
  await new Promise<void>((resolve, reject) => {
    createSocket({ type, signal })
      .on("error", reject)
      .send(record, port, address, (error) => {
        if (error) reject(error);
        else resolve();
      });
  });
}

async function openTls(target: TlsTarget, { trust, signal }: Sending) {
  const socket = connect({ ...tlsOptions(target, trust), socket: await openTcp(target, signal) });
  await once(
    socket.on("error", () => undefined),
    "secureConnect",
  );
  return socket;
}

/** Framed by its length (RFC 5425 and 6587). A receiver that objects does so before it closes. */
async function sendFrame(socket: Socket, record: Buffer) {
  socket.resume().end(Buffer.concat([Buffer.from(`${record.length} `), record]));
  await within(CLOSING_MS, once(socket, "close"));
}

export const sendSyslog: Sender<"syslog"> = async (receiver, digest, sending) => {
  const { host, port, transport, facility } = receiver;
  const target = { host, port: port ?? SYSLOG_PORTS[transport] };
  const record = recordOf(digest, FACILITIES[facility], sending.server);
  if (transport === "udp") return sendDatagram(target, record, sending.signal);
  const opening = transport === "tls" ? openTls(target, sending) : openTcp(target, sending.signal);
  return sendFrame(await opening, record);
};
