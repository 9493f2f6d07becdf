/** Sites in the order that data flows through them, as far as the links allow; the rest last. */
export function orderAlong<Site extends { location: unknown }>(
  sites: readonly Site[],
  links: readonly { from: unknown; to: unknown }[],
): Site[] {
  const between = links.filter(({ from, to }) => from !== to);
  const isLinked = ({ location }: Site) =>
    between.some(({ from, to }) => from === location || to === location);
  const place = (waiting: Site[]): Site[] => {
    const isFed = ({ location }: Site) =>
      between.some(
        ({ from, to }) => to === location && waiting.some((site) => site.location === from),
      );
    const next = waiting.find((site) => !isFed(site)) ?? waiting[0];
    return next ? [next, ...place(waiting.filter((site) => site !== next))] : [];
  };
  return [...place(sites.filter(isLinked)), ...sites.filter((site) => !isLinked(site))];
}
