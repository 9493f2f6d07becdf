import { inDirectory, keyOf, withoutDirectory } from "@/server/domain/access";
import { directoryMessages as says } from "@/server/domain/messages/directory";
import { Refusal } from "@/server/domain/messages/message";
import { LdapConnection } from "@/server/drivers/ldap";
import { Queue } from "@/server/drivers/waiting";
import { PasswordThrottle } from "@/server/services/access/throttle";
import type { Services } from "@/server/services/context";
import { accessTo, loadDirectory, rememberUser, usersInPlay, type StoredDirectory } from "./stored";

const RECHECK_MS = 60_000;

interface SignIn {
  name: string;
  password: string;
  address: string;
  onFirstRefusal: (refusal: Refusal) => Promise<void>;
}

/** Checks directory users' passwords, and keeps up with their groups while they have a way in. */
export class Directory {
  /** Its own, since a throttle checks one password at a time: local users never wait behind it. */
  readonly #throttle = new PasswordThrottle();
  readonly #rechecks = new Queue();
  #timer: NodeJS.Timeout | undefined;
  #isDown = false;
  /** The server that answered last, which is asked first. */
  #preferred: string | undefined;

  constructor(
    private readonly parts: Pick<
      Services,
      "db" | "secrets" | "trust" | "events" | "changes" | "log"
    >,
  ) {}

  start(): void {
    const recheck = async () => {
      await this.recheck().catch((error: unknown) => {
        // An outage is in the event log already.
        if (error instanceof Refusal) return;
        this.parts.log.error({ err: error }, "Directory users could not be checked.");
      });
      this.#timer?.refresh();
    };
    this.#timer = setTimeout(() => void recheck(), RECHECK_MS);
    void recheck();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Undefined if there is no directory. `found` is who has that name there, if anyone. */
  async checkPassword({ name, password, address, onFirstRefusal }: SignIn) {
    const stored = await loadDirectory(this.parts.db);
    if (!stored) return undefined;
    const typed = withoutDirectory(name);
    const found = await this.#ask(stored, (ldap) => ldap.findUser(typed));
    // Counted by entry, since a directory takes many spellings for one name.
    const guesser = { account: found?.dn ?? keyOf(typed), address, onFirstRefusal };
    const isRight = await this.#throttle.check(guesser, async () =>
      found ? this.#ask(stored, (ldap) => ldap.acceptsPassword(found.dn, password)) : false,
    );
    return { found, isRight };
  }

  /** Asks again about everyone who has a way in, or in whose name something may yet be done. */
  recheck(): Promise<void> {
    const { db, events, changes } = this.parts;
    return this.#rechecks.run(async () => {
      const stored = await loadDirectory(db);
      if (!stored) return;
      for (const { key, name } of await usersInPlay(db)) {
        const found = await this.#ask(stored, (ldap) => ldap.findUser(withoutDirectory(name)));
        if (found && keyOf(inDirectory(found.name)) === key) await rememberUser(db, found);
        else {
          await db.user.deleteMany({ where: { key } });
          await events.record({ message: says.userGone(name) });
          changes.publish("access");
        }
      }
    });
  }

  /** The cause of an outage goes to the event log, once, and not to a stranger who signs in. */
  async #ask<Result>(stored: StoredDirectory, work: (ldap: LdapConnection) => Promise<Result>) {
    const { secrets, trust, events } = this.parts;
    const isPreferred = (url: string) => Number(url === this.#preferred);
    const causes = new Set<string>();
    for (const url of stored.settings.urls.toSorted((a, b) => isPreferred(b) - isPreferred(a))) {
      try {
        const result = await LdapConnection.use(
          url,
          accessTo(stored, secrets),
          trust.current,
          work,
        );
        if (this.#isDown) void events.record({ message: says.back() });
        [this.#isDown, this.#preferred] = [false, url];
        return result;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        causes.add(error.message);
      }
    }
    const isNews = !this.#isDown;
    this.#isDown = true;
    if (isNews) await events.record({ message: says.down([...causes].join(" ")) });
    throw says.unavailable();
  }
}
