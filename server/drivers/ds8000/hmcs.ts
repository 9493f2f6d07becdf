import { driverMessages } from "@/server/domain/messages/drivers";
import type { Endpoint, EndpointState } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";
import { deadline, Queue } from "@/server/drivers/waiting";
import { addressOf, type OpenShell, type Shell } from "./shell";

const SIGN_IN_MS = 20_000;

interface Hmc {
  endpoint: Endpoint;
  state: EndpointState;
  /** The latest reason why it could not be used. */
  problem: ArrayError | null;
  /** Its password was refused. Accounts lock, so it is never tried again. */
  barred: boolean;
  /** One at a time, so that a wrong password counts once. */
  signIns: Queue;
  shells: Set<Shell>;
}

export interface HmcShell {
  shell: Shell;
  address: string;
  /** Moves every session to the other HMC, if there is one. */
  abandonHmc(): void;
}

/** The one or two HMCs of a storage system, and which of them to try first. */
export class Hmcs {
  readonly #hmcs: Hmc[];
  readonly #closing = new AbortController();

  constructor(
    endpoints: Endpoint[],
    private readonly openShell: OpenShell,
  ) {
    this.#hmcs = endpoints.map((endpoint) => ({
      endpoint,
      state: "untried",
      problem: null,
      barred: false,
      signIns: new Queue(),
      shells: new Set(),
    }));
  }

  states(): EndpointState[] {
    return this.#hmcs.map(({ state }) => state);
  }

  async open(): Promise<HmcShell> {
    const rank = ({ state }: Hmc) => ["connected", "untried", "disconnected"].indexOf(state);
    for (const hmc of this.#hmcs.toSorted((one, other) => rank(one) - rank(other))) {
      const known = hmc.problem;
      // Whoever was ahead in the queue may just have found that it does not work.
      const shell = await hmc.signIns.run(async () =>
        hmc.barred || (hmc.problem && hmc.problem !== known) ? null : this.#signIn(hmc),
      );
      if (!shell) continue;
      return { shell, address: addressOf(hmc.endpoint), abandonHmc: () => this.#abandon(hmc) };
    }
    const problems = this.#hmcs.flatMap(({ problem }) => problem ?? []);
    const text = [...new Set(problems.map(({ message }) => message))].join(" ");
    throw new ArrayError("unreachable", { id: problems[0]?.id ?? "", text });
  }

  close(): void {
    this.#closing.abort();
    for (const hmc of this.#hmcs) this.#abandon(hmc);
  }

  #abandon(hmc: Hmc) {
    hmc.state = "disconnected";
    for (const shell of hmc.shells) shell.close();
    hmc.shells.clear();
  }

  async #signIn(hmc: Hmc): Promise<Shell | null> {
    const address = addressOf(hmc.endpoint);
    const attempt = new AbortController();
    const abort = () => attempt.abort();
    const cancel = deadline(SIGN_IN_MS, abort);
    this.#closing.signal.addEventListener("abort", abort);
    try {
      this.#closing.signal.throwIfAborted();
      const shell = await this.openShell(hmc.endpoint, attempt.signal);
      if (shell === "wrong-password") return this.#bar(hmc.endpoint);
      if (attempt.signal.aborted) shell.close();
      attempt.signal.throwIfAborted();
      hmc.shells = new Set([...hmc.shells, shell].filter(({ isOpen }) => isOpen));
      [hmc.state, hmc.problem] = ["connected", null];
      return shell;
    } catch (error) {
      const gaveUp = attempt.signal.aborted || this.#closing.signal.aborted;
      if (gaveUp)
        hmc.problem = new ArrayError("unreachable", driverMessages.hung(address, SIGN_IN_MS));
      else if (error instanceof ArrayError) hmc.problem = error;
      else throw error;
      hmc.state = "disconnected";
      return null;
    } finally {
      cancel();
      this.#closing.signal.removeEventListener("abort", abort);
    }
  }

  /** Dual HMCs share their accounts, so the same password is not tried on the other. */
  #bar(refused: Endpoint): null {
    const words = driverMessages.wrongPassword(addressOf(refused), refused.username);
    for (const hmc of this.#hmcs) {
      const { username, password } = hmc.endpoint;
      if (username !== refused.username || password !== refused.password) continue;
      hmc.barred = true;
      hmc.problem = new ArrayError("unreachable", words);
      if (hmc.endpoint === refused) hmc.state = "disconnected";
    }
    return null;
  }
}
