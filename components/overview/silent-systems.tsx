import { SystemLink } from "@/components/storage/system";
import { Notice } from "@/components/ui/notice";
import type { Outputs } from "@/server/api/trpc/router";

/** One lost site explains many sessions' trouble, and their list would push it off the screen. */
export function SilentSystems({ sites }: Outputs["sessions"]["overview"]) {
  return sites.map(({ location, systems }) => {
    const silent = systems.filter((system) => system.silent);
    if (silent.length === 0) return null;
    const isWholeSite = location !== null && silent.length === systems.length;
    const where = location === null ? "" : ` at ${location}`;
    return (
      <Notice
        key={location}
        tone="unknown"
        title={isWholeSite ? `Nothing answers${where}` : `Not every system answers${where}`}
      >
        <p className="flex flex-wrap gap-x-3">
          {silent.map(({ id }) => (
            <SystemLink key={id} id={id} />
          ))}
        </p>
        <p>It may be down, or only out of Lockstep&apos;s reach, with its hosts still running.</p>
      </Notice>
    );
  });
}
