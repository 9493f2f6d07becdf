import { type System, systemChoice, useContainers } from "@/components/storage/system";
import { SelectField, TextField } from "@/components/ui/fields";
import { ACCESS } from "@/server/domain/connections";
import { familyOf } from "@/server/domain/ids";
import type { SiteView } from "@/server/domain/views";
import { goesByName } from "@/server/domain/volume-references";
import { count, listed } from "@/server/domain/words";

interface SiteFieldsProps {
  site: SiteView;
  systems: System[];
  system: string;
  onSystem: (system: string) => void;
}

const describeLsses = (lsses: { number: string; format: string }[]) =>
  [...new Set(lsses.map(({ format }) => format))]
    .map((format) => {
      const numbers = lsses.filter((lss) => lss.format === format).map(({ number }) => number);
      return `${format} LSSs: ${listed(numbers, 12)}.`;
    })
    .join(" ");

/** A site's roles are FlashCopy partners, so they share one system. */
export function SiteFields({ site, systems, system, onSystem }: SiteFieldsProps) {
  const containers = useContainers(system);
  const byName = system !== "" && goesByName(system);
  const containerChoices = containers.map(({ id, name, number, volumeCount }) => ({
    value: id,
    label: `${name ?? number} (${count(volumeCount, "volume")})`,
  }));
  return (
    <fieldset className="bg-canvas flex min-w-0 flex-col gap-3 rounded-lg border p-3">
      <legend className="float-left text-base font-semibold">Site {site.site}</legend>
      <SelectField
        name={`site${site.site}`}
        label="Storage system"
        help={!byName && containers.length > 0 && describeLsses(containers)}
        choices={[{ value: "", label: "Choose one" }, ...systems.map(systemChoice)]}
        value={system}
        required
        onChange={(event) => onSystem(event.target.value)}
      />
      {site.roles.map((role) =>
        byName ? (
          <div key={role + system} className="grid grid-cols-2 gap-3">
            <SelectField
              name={`selection.${role}.container`}
              label={`${role} ${ACCESS[familyOf(system)].container}`}
              choices={[{ value: "", label: "Any" }, ...containerChoices]}
            />
            <TextField
              name={`selection.${role}.ranges`}
              label={`${role} volume names`}
              placeholder="*"
              mono
            />
          </div>
        ) : (
          <TextField
            key={role}
            name={`selection.${role}.ranges`}
            label={`${role} volumes or LSSs`}
            mono
            required
          />
        ),
      )}
    </fieldset>
  );
}
