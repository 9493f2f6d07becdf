import { isDeepStrictEqual } from "node:util";
import type { Services } from "@/server/services/context";
import { TOPICS } from "@/server/services/events/changes";
import { loadHosts } from "@/server/services/hosts/stored-hosts";
import { applyPairings } from "@/server/services/paths/pairings";
import { applySettings, getSettings } from "@/server/services/settings/settings";
import { loadConnections } from "@/server/services/storage/stored-connections";
import { loadPairings } from "@/server/store/pairings";
import { readRevisions, type Revisions } from "@/server/store/revisions";

/** Keeps a standby's memory in step with what the active server stores. */
export class Follower {
  #seen: Partial<Revisions> & { isBehind?: boolean } = {};

  constructor(private readonly services: Services) {}

  /** The next `follow` reads everything. */
  forget(): void {
    this.#seen = {};
  }

  async follow(isBehind: boolean): Promise<void> {
    const { db, engine, changes } = this.services;
    const [before, now] = [this.#seen, { ...(await readRevisions(db)), isBehind }];
    if (isDeepStrictEqual(before, now)) return;
    if (before.setUp !== now.setUp) await this.followSetUp();
    const members = before.members !== now.members;
    if (members || before.progress !== now.progress || before.isBehind !== isBehind) {
      await engine.handover.follow({ members, isBehind });
    }
    this.#seen = now;
    // Every change leaves an event.
    if (before.events !== now.events) for (const topic of TOPICS) changes.publish(topic);
  }

  /** Everything that the server holds in memory, other than its sessions. */
  async followSetUp(): Promise<void> {
    const { db, engine, trust, consoleCertificate } = this.services;
    await trust.reload();
    await consoleCertificate.reload();
    engine.arrays.attachOnly((await loadConnections(this.services)).connections);
    engine.hosts.attachOnly(await loadHosts(this.services));
    applyPairings(engine, await loadPairings(db));
    applySettings(engine, await getSettings(this.services));
  }
}
