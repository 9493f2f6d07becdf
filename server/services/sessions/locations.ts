import type { SessionSummary } from "@/server/domain/views";
import type { Services } from "@/server/services/context";

export async function systemLocations({ db }: Services) {
  const systems = await db.storageSystem.findMany({ select: { id: true, location: true } });
  return new Map(systems.map(({ id, location }) => [id, location]));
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
