/** Each driver's transport, in process. Every command passes as a line that starts with its name. */
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";
import type { Transports } from "@/server/drivers/drivers";
import { DELIMITER } from "@/server/drivers/ds8000/replies";
import { WRONG_PASSWORD } from "@/server/drivers/link";
import { objectionIn, rowsOf } from "@/server/drivers/xiv/replies";
import { requestOf } from "@/server/drivers/xiv/request";
import { DocumentReader } from "@/server/drivers/xiv/xml";
import { LoginRefused } from "@/simulator/errors";
import { isSilent } from "@/simulator/system";
import type { World } from "@/simulator/world";

const PROFILE = { format: "delim", delim: DELIMITER, banner: "off", fullid: "on" };
export const LATENCY_MS = 20;

/** Stands between a driver and an array. Null loses the connection. */
export type Tap = (line: string, send: (line: string) => Promise<string>) => Promise<string | null>;

const same = (text: string) => text;
const parseXml = (text: string) => new DocumentReader().write(text);

/** For each family: a request as a line, a line as it is sent, and a reply's text as it is read. */
export const DIALECTS = {
  ds: { lineOf: same, requestOf: same, replyOf: same },
  svc: {
    kind: "host key",
    lineOf: (request: string) => request.replace(/^svc(info|task) /, ""),
    requestOf: (line: string) => `${line.startsWith("ls") ? "svcinfo" : "svctask"} ${line}`,
    replyOf: (text: string) =>
      /^CMMVC\d{4}E/m.test(text)
        ? { stdout: "", stderr: text, exitCode: 1 }
        : { stdout: text, stderr: "", exitCode: 0 },
  },
  xiv: {
    kind: "certificate",
    lineOf: (command) =>
      [
        command.name,
        ...command.arguments.map(
          ([key, value]) => `${key}=${/[\s"\\]/.test(value) ? JSON.stringify(value) : value}`,
        ),
      ].join(" "),
    requestOf(line: string, endpoint) {
      const given = [...line.matchAll(/ (\w+)=("(?:[^"\\]|\\.)*"|\S*)/g)].map(([, key, value]) => [
        key,
        value.startsWith('"') ? JSON.parse(value) : value,
      ]);
      return requestOf({ name: line.split(" ")[0], arguments: given }, 1, endpoint);
    },
    replyOf: parseXml,
  },
};

function openSession(world: World, endpoint) {
  const { host, port, username, password } = endpoint;
  const { family } = world.system(host);
  const session = world.openSession(host, port, username, password, family === "ds" ? PROFILE : {});
  async function send(line: string) {
    const { text, stderr = "" } = await session.send(DIALECTS[family].requestOf(line, endpoint));
    return text + stderr;
  }
  return { session, send };
}

export function transportsOver(world: World, tap: Tap): Transports {
  const dial = (dialect) => (vet) => async (endpoint, signal: AbortSignal) => {
    const system = world.system(endpoint.host);
    if (dialect.kind) {
      if (isSilent(system, endpoint.port)) await silence(system, endpoint.port, signal);
      const { fingerprint } = system.identity;
      const objection = vet({ kind: dialect.kind, fingerprint, description: system.id }, endpoint);
      if (objection) throw objection;
    }
    const { session, send } = openSession(world, endpoint);
    const close = () => session.close();
    signal.addEventListener("abort", close);
    try {
      await session.signedIn;
    } catch (error) {
      if (error instanceof LoginRefused) return WRONG_PASSWORD;
      throw unreachable(endpoint.host);
    }
    return {
      get isOpen() {
        return world.sessions.has(session);
      },
      close,
      async ask(request) {
        await new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
        const answer = await tap(dialect.lineOf(request), send).catch(() => null);
        if (answer === null) close();
        return answer === null ? null : dialect.replyOf(answer);
      },
    };
  };

  /** A silent system shows no identity. It drops the connection when it is healed. */
  async function silence(system, port: number, signal: AbortSignal) {
    const session = world.openSession(system.id, port, "", "");
    signal.addEventListener("abort", () => session.close());
    await session.closed;
    throw unreachable(system.id);
  }

  return { ds: dial(DIALECTS.ds)(null), svc: dial(DIALECTS.svc), xiv: dial(DIALECTS.xiv) };
}

const unreachable = (host: string) =>
  new ArrayError("unreachable", driverMessages.connectionLost(`system at ${host}`));

/** Gives what the array prints. For XIV that is its refusal, or SUCCESS and the rows' names. */
export async function sendAsOutsider(world: World, host: string, line: string) {
  const { family, addresses, username, password } = world.system(host);
  const { session, send } = openSession(world, {
    host,
    port: addresses.at(-1),
    username,
    password,
  });
  const text = await send(line).finally(() => session.close());
  if (family !== "xiv") return text;
  const reply = parseXml(text);
  const objection = objectionIn(line, reply);
  if (objection) return objection;
  const rows = await rowsOf(line, reply);
  return [
    "SUCCESS",
    ...rows.map((row) => row.optional("name") ?? row.optional("local_peer_name")),
  ].join("\n");
}
