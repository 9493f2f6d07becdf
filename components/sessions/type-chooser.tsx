import { TypeThumbnail } from "@/components/diagram/type-thumbnail";
import { sitesOf } from "@/components/session/location-fields";
import type { SessionType } from "@/components/session/session";
import { ACCESS } from "@/server/domain/connections";
import { FAMILIES, type Family } from "@/server/domain/ids";
import { count } from "@/server/domain/words";

const GROUPS = ["One site", "Two sites", "Three sites"];

const CARD =
  "hover:border-edge has-checked:border-accent has-checked:bg-accent-soft flex cursor-pointer items-start gap-2.5 rounded-lg border p-3";

interface FamilyChooserProps {
  /** The family of each registered system, once they are loaded. */
  systems: Family[] | undefined;
  chosen: Family;
  onChoose: (family: Family) => void;
}

export function FamilyChooser({ systems, chosen, onChoose }: FamilyChooserProps) {
  return (
    <fieldset className="border-b pb-4">
      <legend className="eyebrow mb-1.5">Storage</legend>
      <div className="grid gap-2 sm:grid-cols-3">
        {FAMILIES.map((family) => {
          const registered = systems?.filter((one) => one === family).length;
          return (
            <label key={family} className={CARD}>
              <input
                type="radio"
                name="family"
                aria-label={ACCESS[family].name}
                checked={family === chosen}
                onChange={() => onChoose(family)}
                className="mt-0.5 size-4 shrink-0"
              />
              <span className="grow font-semibold">{ACCESS[family].name}</span>
              {registered !== undefined && (
                <span className="text-muted whitespace-nowrap">{count(registered, "system")}</span>
              )}
            </label>
          );
        })}
      </div>
    </fieldset>
  );
}

interface TypeChooserProps {
  types: SessionType[];
  chosen: SessionType | undefined;
  onChoose: (type: SessionType) => void;
}

export function TypeChooser({ types, chosen, onChoose }: TypeChooserProps) {
  const groups = GROUPS.map((title, index) => ({
    title,
    members: types.filter(({ roles }) => sitesOf(roles).length === index + 1),
  }));
  return groups
    .filter(({ members }) => members.length > 0)
    .map(({ title, members }) => (
      <fieldset key={title}>
        <legend className="eyebrow mb-1.5">{title}</legend>
        <div className="grid gap-2 md:grid-cols-2">
          {members.map((type) => (
            <label key={type.code} className={CARD}>
              <input
                type="radio"
                name="type"
                aria-label={type.name}
                aria-description={type.summary}
                required
                checked={type.code === chosen?.code}
                onChange={() => onChoose(type)}
                className="mt-0.5 size-4 shrink-0"
              />
              <span className="grow">
                <span className="block font-semibold">
                  {type.name} <code className="text-muted text-xs font-normal">{type.code}</code>
                </span>
                <span className="text-muted text-xs">{type.summary}</span>
              </span>
              <span className="self-center max-sm:hidden">
                <TypeThumbnail {...type} />
              </span>
            </label>
          ))}
        </div>
      </fieldset>
    ));
}
