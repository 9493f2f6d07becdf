import { isDeepStrictEqual } from "node:util";
import { datesWarning } from "@/server/domain/certificates/facts";
import type { CertificateFacts } from "@/server/domain/certificates/facts";
import { HOUR } from "@/server/domain/durations";
import { certificateMessages as says } from "@/server/domain/messages/certificates";
import type { Message } from "@/server/domain/messages/message";
import { Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { readSetting, writeSetting } from "@/server/store/settings";
import { describe } from "./describe";
import { loadInstalled } from "./stored";

const CHECK_MS = HOUR;
/** The row of the settings table that lists the warnings which are in the event log. */
const LOGGED = "loggedCertificateWarnings";

type Parts = Pick<
  Services,
  "db" | "secrets" | "events" | "changes" | "log" | "trust" | "consoleCertificate"
>;

/** What is wrong, or soon will be, with any certificate that Lockstep relies on. */
export async function certificateWarnings(parts: Parts): Promise<Message[]> {
  const { trust, consoleCertificate } = parts;
  const dated = (certificates: CertificateFacts[], own: string, signer = own) =>
    certificates.map((facts, at) => datesWarning(facts, Date.now(), at === 0 ? own : signer));
  const [own, client] = [
    await loadInstalled(parts, "console"),
    await loadInstalled(parts, "client"),
  ];
  const builtIn = consoleCertificate.isBuiltIn ? [describe(consoleCertificate.current.cert)] : [];
  return [
    ...dated(builtIn, "Unless Lockstep is restarted, its built-in certificate"),
    ...dated(own?.certificates ?? [], "The console's certificate", "The console's CA"),
    own &&
      consoleCertificate.isBuiltIn &&
      (own.key ? says.lapsed() : says.keyUnreadable("console")),
    ...dated(client?.certificates ?? [], "The client certificate", "The client certificate's CA"),
    client && !client.key && says.keyUnreadable("client"),
    ...dated(trust.certificates, "The trusted certificate"),
  ].flatMap((warning) => warning || []);
}

/** Follows the calendar: it puts each warning in the event log once, however often the server restarts. */
export class CertificateWatch {
  readonly #checks = new Queue();
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly parts: Parts) {}

  async start(): Promise<void> {
    await this.check();
    this.#timer = setInterval(() => {
      this.check().catch((error: unknown) => {
        this.parts.log.error({ err: error }, "The certificates could not be checked.");
      });
    }, CHECK_MS);
  }

  stop(): Promise<void> {
    clearInterval(this.#timer);
    return this.#checks.drained();
  }

  check(): Promise<void> {
    return this.#checks.run(async () => {
      const { db, events, changes, consoleCertificate } = this.parts;
      await consoleCertificate.reload();
      const warnings = await certificateWarnings(this.parts);
      const texts = warnings.map(({ text }) => text);
      const logged = await readSetting<string[]>(db, LOGGED, []);
      if (isDeepStrictEqual(logged, texts)) return;
      for (const message of warnings) {
        if (!logged.includes(message.text)) await events.record({ message });
      }
      await writeSetting(db, LOGGED, texts);
      changes.publish("certificates");
    });
  }
}
