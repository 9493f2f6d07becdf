import { Agent, request, type AgentOptions } from "node:https";
import { text } from "node:stream/consumers";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { addressText } from "@/server/domain/servers";
import { causeOf, codeOf, Failure } from "./failure";
import { readLines } from "./files";
import type { Settings } from "./settings";

/** Only connecting has a limit. A command takes as long as the arrays need. */
const CONNECT_SECONDS = 20;

export interface Call {
  path: string;
  body: string;
  token: string | undefined;
}

/**
 * Trusts each certificate in the file, root or not. If the server's own is among them, as it is in
 * ca.pem once one is installed, that proves the server under any name, such as localhost.
 */
async function trustIn(path: string): Promise<AgentOptions> {
  const ca = (await readLines(path)).join("\n");
  if (!ca.includes("-----BEGIN CERTIFICATE-----")) {
    throw new Failure("connection", csmcliMessages.notACertificate(path));
  }
  const isListed = ({ raw }: PeerCertificate) =>
    ca.replace(/\s/g, "").includes(`-${raw.toString("base64")}-`);
  return {
    ca,
    allowPartialTrustChain: true,
    checkServerIdentity: (host, shown) =>
      isListed(shown) ? undefined : checkServerIdentity(host, shown),
  };
}

/** HTTPS over one kept connection. Node's fetch would give up on an answer after five minutes. */
export class Transport {
  readonly #settings: Settings;
  readonly #address: string;
  #agent: Agent | undefined;

  constructor(settings: Settings) {
    const { server, port } = (this.#settings = settings);
    this.#address = addressText({ host: server, port });
  }

  /** Answers the JSON that the server sent, whatever its status. */
  async send({ path, body, token }: Call): Promise<{ status: number; json: unknown }> {
    const { server: host, port, caFile } = this.#settings;
    const agent = (this.#agent ??= new Agent({
      keepAlive: true,
      keepAliveMsecs: 30_000,
      minVersion: "TLSv1.2",
      ...(caFile && (await trustIn(caFile))),
    }));
    const headers = {
      "content-type": "application/json",
      ...(token !== undefined && { authorization: `Bearer ${token}` }),
    };

    const { status, answer } = await new Promise<{ status: number; answer: string }>(
      (resolve, reject) => {
        let isConnected = false;
        const fail = (error: unknown) => reject(this.#explain(error, isConnected));
        const sent = request({ host, port, path, method: "POST", headers, agent }, (response) => {
          text(response).then((all) => {
            resolve({ status: response.statusCode ?? 0, answer: all });
          }, fail);
        });
        sent.on("error", fail).on("socket", (socket) => {
          isConnected = sent.reusedSocket;
          if (isConnected) return;
          const giveUp = () => sent.destroy(new Error(`no answer in ${CONNECT_SECONDS} s`));
          const timer = setTimeout(giveUp, CONNECT_SECONDS * 1000).unref();
          socket.once("secureConnect", () => {
            isConnected = true;
            clearTimeout(timer);
          });
        });
        sent.end(body);
      },
    );
    try {
      return { status, json: JSON.parse(answer) };
    } catch {
      throw this.notLockstep();
    }
  }

  notLockstep() {
    return new Failure("connection", csmcliMessages.notLockstep(this.#address));
  }

  close() {
    this.#agent?.destroy();
  }

  #explain(error: unknown, isConnected: boolean): Failure {
    const [address, code, cause] = [this.#address, codeOf(error), causeOf(error)];
    if (/^(EPROTO|ERR_SSL_|HPE_)/.test(code)) return this.notLockstep();
    let said = csmcliMessages.unreachable(address, cause);
    if (isConnected) {
      said = csmcliMessages.connectionLost(address, cause);
    } else if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
      const { cert } = error as { cert?: PeerCertificate };
      said = csmcliMessages.wrongName(address, cert?.subjectaltname ?? cause);
    } else if (/CERT|SIGNATURE|_CA$/.test(code)) {
      said = csmcliMessages.untrusted(address, cause, this.#settings.caFile);
    }
    return new Failure("connection", said);
  }
}
