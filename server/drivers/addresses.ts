import { driverMessages } from "@/server/domain/messages/drivers";
import { addressText } from "@/server/domain/servers";
import type { Endpoint, EndpointState } from "@/server/domain/storage";
import { ArrayError } from "./contract";
import { WRONG_PASSWORD, type Link, type OpenLink } from "./link";
import { deadline, Queue } from "./waiting";

const IDENTITY_CHANGED = driverMessages.identityChanged("", "", "").id;

/** How a family's management addresses behave. */
export interface Manner {
  /** What answers there, as messages call it. */
  noun: "HMC" | "system" | "host";
  signInMs: number;
  /** Signing in takes longer than a poll may, so it does not count against a command's patience. */
  isSlowToSignIn: boolean;
}

interface Address<Request, Reply> {
  endpoint: Endpoint;
  state: EndpointState;
  /** The latest reason why it could not be used. */
  problem: ArrayError | null;
  /** Its password was refused. Accounts lock, so it is never tried again. */
  barred: boolean;
  /** One at a time, so that a wrong password counts once. */
  signIns: Queue;
  links: Set<Link<Request, Reply>>;
}

export interface Lease<Request, Reply> {
  link: Link<Request, Reply>;
  place: string;
  /** Moves every session to another address, if there is one. */
  abandon(): void;
  /** For a password that is refused after the sign-in. */
  bar(): ArrayError;
}

/** The management addresses of a storage system, and which of them to try first. */
export class Addresses<Request, Reply> {
  readonly #all: Address<Request, Reply>[];
  readonly #closing = new AbortController();
  #dialled: Endpoint | undefined;

  constructor(
    endpoints: Endpoint[],
    private readonly openLink: OpenLink<Request, Reply>,
    readonly manner: Manner,
  ) {
    this.#all = endpoints.map((endpoint) => ({
      endpoint,
      state: "untried",
      problem: null,
      barred: false,
      signIns: new Queue(),
      links: new Set(),
    }));
  }

  /** Where the latest sign-in was tried. */
  get place(): string {
    return this.#dialled ? this.#placeOf(this.#dialled) : this.manner.noun;
  }

  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  states(): EndpointState[] {
    return this.#all.map(({ state }) => state);
  }

  async open(): Promise<Lease<Request, Reply>> {
    const rank = ({ state }: Address<Request, Reply>) =>
      ["connected", "untried", "disconnected"].indexOf(state);
    for (const address of this.#all.toSorted((one, other) => rank(one) - rank(other))) {
      const known = address.problem;
      // Whoever was ahead in the queue may just have found that it does not work.
      const link = await address.signIns.run(async () =>
        address.barred || (address.problem && address.problem !== known)
          ? null
          : this.#signIn(address),
      );
      if (!link) continue;
      return {
        link,
        place: this.#placeOf(address.endpoint),
        abandon: () => this.#abandon(address),
        bar: () => this.#bar(address),
      };
    }
    const problems = this.#all.flatMap(({ problem }) => problem ?? []);
    const text = [...new Set(problems.map(({ message }) => message))].join(" ");
    const chief = problems.find(({ id }) => id === IDENTITY_CHANGED) ?? problems[0];
    throw new ArrayError("unreachable", { id: chief?.id ?? "", text });
  }

  close(): void {
    this.#closing.abort();
    for (const address of this.#all) this.#abandon(address);
  }

  #placeOf(endpoint: Endpoint) {
    return `${this.manner.noun} at ${addressText(endpoint)}`;
  }

  #abandon(address: Address<Request, Reply>) {
    address.state = "disconnected";
    for (const link of address.links) link.close();
    address.links.clear();
  }

  async #signIn(address: Address<Request, Reply>): Promise<Link<Request, Reply> | null> {
    const { signInMs } = this.manner;
    const attempt = new AbortController();
    const abort = () => attempt.abort();
    const cancel = deadline(signInMs, abort);
    this.closing.addEventListener("abort", abort);
    this.#dialled = address.endpoint;
    try {
      this.closing.throwIfAborted();
      const link = await this.openLink(address.endpoint, attempt.signal);
      if (link === WRONG_PASSWORD) {
        this.#bar(address);
        return null;
      }
      if (attempt.signal.aborted) link.close();
      attempt.signal.throwIfAborted();
      address.links = new Set([...address.links, link].filter(({ isOpen }) => isOpen));
      [address.state, address.problem] = ["connected", null];
      return link;
    } catch (error) {
      if (attempt.signal.aborted || this.closing.aborted) {
        const words = driverMessages.hung(this.#placeOf(address.endpoint), signInMs);
        address.problem = new ArrayError("unreachable", words);
      } else if (error instanceof ArrayError) address.problem = error;
      else throw error;
      address.state = "disconnected";
      return null;
    } finally {
      cancel();
      this.closing.removeEventListener("abort", abort);
    }
  }

  /** A system's addresses share their accounts, so the same password is tried on no other. */
  #bar(refused: Address<Request, Reply>): ArrayError {
    const { username, password, privateKey } = refused.endpoint;
    const proof = privateKey ? "key" : "password";
    const words = driverMessages.wrongPassword(this.#placeOf(refused.endpoint), proof, username);
    const problem = new ArrayError("unreachable", words);
    for (const address of this.#all) {
      if (address.endpoint.username !== username || address.endpoint.password !== password)
        continue;
      [address.barred, address.problem] = [true, problem];
    }
    this.#abandon(refused);
    return problem;
  }
}
