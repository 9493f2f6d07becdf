import { connect, type Socket } from "node:net";
import { connect as connectTls, type TLSSocket } from "node:tls";
import { Client, Filter, InvalidCredentialsError, ResultCodeError, type Entry } from "ldapts";
import type { DirectorySettings } from "@/server/domain/directory";
import { directoryMessages } from "@/server/domain/messages/directory";
import { Refusal } from "@/server/domain/messages/message";
import { diagnoseTls, tlsOptions, type TlsTrust } from "./tls";
import { LATE, within } from "./waiting";

/** For all that is asked of one server, from connecting to the last answer. */
const PATIENCE_MS = 5_000;

export interface DirectoryAccess extends DirectorySettings {
  bindPassword: string;
}

export interface DirectoryUser {
  dn: string;
  /** As the directory spells it. */
  name: string;
  groups: string[];
}

const RESULTS: Partial<Record<number, string>> = {
  2: "does not offer StartTLS. Turn it on there, or use ldaps://.",
  32: "has no such base, or the search account cannot see it.",
  34: "cannot read one of the DNs. Check their spelling.",
  49: "refused the search account's DN or password.",
};

/** A server may name the attribute otherwise than it was asked for, and only one is asked for. */
const valuesIn = (entry: Entry) =>
  Object.entries(entry).flatMap(([attribute, values]) =>
    attribute === "dn" ? [] : [values].flat().map(String),
  );

/** One encrypted connection to one server. */
export class LdapConnection {
  private constructor(
    private readonly client: Client,
    private readonly access: DirectoryAccess,
  ) {}

  /** Any failure becomes a Refusal that names the server and the cause. */
  static async use<Result>(
    url: string,
    access: DirectoryAccess,
    trust: TlsTrust,
    work: (connection: LdapConnection) => Promise<Result>,
  ): Promise<Result> {
    const { protocol, hostname, port } = new URL(url);
    const startsClear = protocol === "ldap:";
    const host = hostname.replace(/^\[(.*)\]$/, "$1");
    const target = { host, port: Number(port) || (startsClear ? 389 : 636) };
    const options = tlsOptions(target, trust);

    let socket: Socket | undefined;
    // The library reconnects by itself, and after StartTLS would do so in clear text.
    function once<Opened extends Socket>(open: () => Opened) {
      return () => {
        if (socket) throw directoryMessages.failed(url, "closed the connection.");
        return (socket = open());
      };
    }
    const client = new Client(
      startsClear
        ? { url, createConnection: once(() => connect(target)) }
        : { url, createSecureConnection: once((): TLSSocket => connectTls(options)) },
    );
    async function converse() {
      if (startsClear) await client.startTLS({ ...options });
      return work(new LdapConnection(client, access));
    }

    try {
      const result = await within(PATIENCE_MS, converse());
      if (result !== LATE) return result;
      throw directoryMessages.failed(url, `did not answer within ${PATIENCE_MS / 1000} seconds.`);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const cause =
        error instanceof ResultCodeError
          ? (RESULTS[error.code] ?? `answered with LDAP result ${error.code}: ${error.message}`)
          : `cannot be used. ${diagnoseTls(error, target).message}`;
      throw directoryMessages.failed(url, cause);
    } finally {
      socket?.destroy();
    }
  }

  async checkBases(): Promise<void> {
    await this.#bindToSearch();
    for (const base of [this.access.userBase, this.access.groupBase]) {
      await this.client.search(base, { scope: "base", attributes: ["1.1"] });
    }
  }

  /** An entry with two names is no user: one person could be both of dual control's two. */
  async findUser(typed: string): Promise<DirectoryUser | undefined> {
    const { userBase, userAttribute, userFilter, groupBase, groupFilter } = this.access;
    await this.#bindToSearch();
    const users = await this.client.search(userBase, {
      filter: `(&(${userAttribute}=${Filter.escape(typed)})${userFilter})`,
      attributes: [userAttribute],
      sizeLimit: 2,
    });
    const [entry, another] = users.searchEntries;
    const [name, alias] = entry ? valuesIn(entry) : [];
    if (!entry || another || name === undefined || alias !== undefined) return undefined;

    const { dn } = entry;
    const groups = await this.client.search(groupBase, {
      filter: groupFilter.replace(/\{(dn|name)\}/g, (key) =>
        Filter.escape(key === "{dn}" ? dn : name),
      ),
      attributes: ["cn"],
    });
    return { dn, name, groups: groups.searchEntries.flatMap(valuesIn) };
  }

  async acceptsPassword(dn: string, password: string): Promise<boolean> {
    // LDAP takes a bind with no password for an anonymous one, and says that it succeeded.
    if (/^\0|^$/.test(password)) return false;
    try {
      await this.client.bind(dn, password);
      return true;
    } catch (error) {
      if (error instanceof InvalidCredentialsError) return false;
      throw error;
    }
  }

  #bindToSearch() {
    return this.client.bind(this.access.bindDn, this.access.bindPassword);
  }
}
