import type { SessionSummary } from "@/server/domain/views";
import type { Services } from "@/server/services/context";
import { readOrRecall } from "@/server/services/operations/faults";

type Locations = Map<string, string | null>;

/** Sessions are shown from memory while the database is lost, and need only this of it. */
const lastRead = new WeakMap<Services["db"], Locations>();

export function systemLocations({ db }: Services): Promise<Locations> {
  async function read() {
    const systems = await db.storageSystem.findMany({ select: { id: true, location: true } });
    const locations = new Map(systems.map(({ id, location }) => [id, location]));
    lastRead.set(db, locations);
    return locations;
  }
  return readOrRecall(read(), () => lastRead.get(db));
}

/** Gives each site that has no location of its own that of its storage systems. */
export async function locator(services: Services) {
  const locations = await systemLocations(services);
  return <View extends SessionSummary>(view: View): View => ({
    ...view,
    sites: view.sites.map((site) => {
      const ofSystems = site.systems.map(({ id }) => locations.get(id)).find(Boolean);
      return { ...site, location: site.location ?? ofSystems ?? null };
    }),
  });
}

/** Where each site is, in a view that `locator` has filled in. */
export const locationsIn =
  ({ sites }: SessionSummary) =>
  (site: number) =>
    sites.find((one) => one.site === site)?.location ?? null;
