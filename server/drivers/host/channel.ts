import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";
import { KeptLease } from "@/server/drivers/kept-lease";
import { WRONG_PASSWORD } from "@/server/drivers/link";
import { LATE, within } from "@/server/drivers/waiting";
import type { Reply, Request } from "./protocol";

const QUERIES: Request["op"][] = ["read", "devices"];

/** A kept connection that carries requests side by side. */
export class Channel extends KeptLease<Request, Reply> {
  /** A query whose connection is lost is sent once more. A change never is. */
  async ask(request: Request, patienceMs: number): Promise<Reply> {
    let reply = await this.#send(request, patienceMs);
    if (QUERIES.includes(request.op)) reply ??= await this.#send(request, patienceMs);
    if (reply) return reply;
    throw new ArrayError("unknown", driverMessages.connectionLost(this.addresses.place));
  }

  async #send(request: Request, patienceMs: number): Promise<Reply | null> {
    const lease = await this.open(patienceMs);
    const answer = await within(patienceMs, lease.link.ask(request));
    if (answer === WRONG_PASSWORD) throw lease.bar();
    if (answer !== LATE) return answer;
    // A silent host fails every call at once. A slow step leaves the connection to the others.
    if (request.op === "read") lease.abandon();
    else if (request.op === "load" || request.op === "devices") lease.link.close();
    throw new ArrayError("unknown", driverMessages.hung(lease.place, patienceMs));
  }
}
