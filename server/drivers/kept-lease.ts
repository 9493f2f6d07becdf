import { driverMessages } from "@/server/domain/messages/drivers";
import type { Addresses, Lease } from "./addresses";
import { ArrayError } from "./contract";
import { LATE, within } from "./waiting";

/** A session that is opened again only when it is needed, by one attempt for all who need it. */
export class KeptLease<Request, Reply> {
  #lease: Lease<Request, Reply> | undefined;
  #opening: Promise<Lease<Request, Reply>> | undefined;

  constructor(protected readonly addresses: Addresses<Request, Reply>) {}

  /** Undefined unless it is signed in. */
  get current(): Lease<Request, Reply> | undefined {
    return this.#lease?.link.isOpen ? this.#lease : undefined;
  }

  /** A sign-in that outlasts one request's patience goes on, and serves the next. */
  async open(patienceMs: number): Promise<Lease<Request, Reply>> {
    const { addresses, current } = this;
    if (current) return current;
    this.#opening ??= addresses
      .open()
      .then((lease) => (this.#lease = lease))
      .finally(() => (this.#opening = undefined));
    if (addresses.manner.isSlowToSignIn) return this.#opening;
    const lease = await within(patienceMs, this.#opening);
    if (lease !== LATE) return lease;
    throw new ArrayError("unreachable", driverMessages.hung(addresses.place, patienceMs));
  }
}
