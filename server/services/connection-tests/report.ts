import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import type { CertificateView } from "@/server/domain/certificates/facts";
import { connectionTestMessages } from "@/server/domain/messages/connection-tests";
import { Refusal, type Message } from "@/server/domain/messages/message";
import { tlsMessages } from "@/server/domain/messages/tls";
import { addressText } from "@/server/domain/servers";
import type { Identity } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";
import { diagnoseTls, type TlsTarget } from "@/server/drivers/tls";
import { LATE, within } from "@/server/drivers/waiting";

/** For each step. */
export const PATIENCE_MS = 10_000;

export interface TestStep {
  name: string;
  result: "passed" | "failed" | "skipped";
  /** What was found, or the cause and the remedy. */
  detail: string;
}

export interface TestReport {
  address: string;
  steps: TestStep[];
  /** What a host sent: its own certificate, and then its signers. */
  certificates: CertificateView[];
  /** The root among them, if what failed is that it is not trusted. */
  untrustedRoot: CertificateView | null;
  /** What an array showed. */
  identity: Identity | null;
  outcome: Message;
}

/** The steps of a test of one address. Once one has failed, the rest are not tried. */
export class Trial {
  readonly address: string;
  readonly #steps: TestStep[] = [];
  #failure: Message | undefined;
  #socket: Socket | undefined;

  constructor(readonly target: TlsTarget) {
    this.address = addressText(target);
  }

  /** `work` answers what it found. */
  async step(name: string, work: () => Promise<string>): Promise<void> {
    if (this.#failure) {
      this.skip(name);
      return;
    }
    try {
      this.#steps.push({ name, result: "passed", detail: await work() });
    } catch (error) {
      const cause = error instanceof Refusal ? error : diagnoseTls(error, this.target);
      this.#failure = connectionTestMessages.failed(name, cause);
      this.#steps.push({ name, result: "failed", detail: cause.message });
    }
  }

  skip(name: string, why = ""): void {
    this.#steps.push({ name, result: "skipped", detail: this.#failure ? "Not tried." : why });
  }

  async inTime<Result>(work: Promise<Result>, late: (address: string) => Message) {
    const result = await within(PATIENCE_MS, work);
    if (result === LATE) throw new ArrayError("unreachable", late(this.address));
    return result;
  }

  /** The first two steps. The connection that they make lasts until `hangUp`. */
  async reach(): Promise<Socket | undefined> {
    const { host, port } = this.target;
    await this.step("Name", async () => {
      if (isIP(host)) return `${host} is an address, and needs no look-up.`;
      const late = () => tlsMessages.unknownName(host);
      const found = await this.inTime(lookup(host, { all: true }), late);
      return `${host} is ${found.map(({ address }) => address).join(", ")}.`;
    });
    await this.step("TCP", async () => {
      this.#socket = connect({ host, port }).on("error", () => undefined);
      await this.inTime(once(this.#socket, "connect"), tlsMessages.timedOut);
      return `Port ${port} is open.`;
    });
    return this.#socket;
  }

  hangUp(): void {
    this.#socket?.destroy();
  }

  report(found: Partial<TestReport>): TestReport {
    const { address } = this;
    const outcome = this.#failure ?? connectionTestMessages.passed(address);
    const nothing = { certificates: [], untrustedRoot: null, identity: null };
    return { address, steps: this.#steps, outcome, ...nothing, ...found };
  }
}
