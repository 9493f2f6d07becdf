import { TypeThumbnail } from "@/components/diagram/type-thumbnail";
import { sitesOf } from "@/components/session/location-fields";
import type { SessionType } from "@/components/session/session";

const GROUPS = ["One site", "Two sites", "Three sites"];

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
            <label
              key={type.code}
              className="hover:border-edge has-checked:border-accent has-checked:bg-accent-soft flex cursor-pointer items-start gap-2.5 rounded-lg border p-3"
            >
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
                <span className="block font-semibold">{type.name}</span>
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
