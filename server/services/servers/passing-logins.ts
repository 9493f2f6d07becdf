export interface PassingLogin {
  /** The user's. */
  key: string;
  name: string;
  /** The login ends when the user's is no longer this. */
  passwordHash: string;
  /** What the directory said of one of its users. Nothing asks again, so activity does not prolong it. */
  groupKeys?: string[];
  lastActiveAt: number;
}

/** What a standby, or a server with a full disk, cannot write of sign-ins. It is kept in memory, and outlasts a takeover. */
export class PassingLogins {
  readonly #byId = new Map<string, PassingLogin>();
  /** One-time codes that were used here, and stored logins that were signed out here. */
  readonly #spent = new Set<string>();

  constructor(private readonly idleMs: number) {}

  add(id: string, login: Omit<PassingLogin, "lastActiveAt">): void {
    for (const other of this.#byId.keys()) if (!this.find(other)) this.#byId.delete(other);
    this.#byId.set(id, { ...login, lastActiveAt: Date.now() });
  }

  find(id: string, { active = false } = {}): PassingLogin | undefined {
    const login = this.#byId.get(id);
    if (!login || Date.now() - login.lastActiveAt >= this.idleMs) return undefined;
    if (active && !login.groupKeys) login.lastActiveAt = Date.now();
    return login;
  }

  /** Says whether the login was one of these. */
  remove(id: string): boolean {
    return this.#byId.delete(id);
  }

  /** Says whether it was still unspent. */
  spend(key: string): boolean {
    return !this.isSpent(key) && !!this.#spent.add(key);
  }

  isSpent(key: string): boolean {
    return this.#spent.has(key);
  }
}
