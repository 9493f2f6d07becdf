import { useLocations } from "@/components/storage/system";
import { SelectField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { type Role, type Site, siteOf } from "@/server/domain/roles";

export const sitesOf = (roles: readonly Role[]) => [...new Set(roles.map(siteOf))].sort();

interface LocationFieldsProps {
  roles: readonly Role[];
  values?: Partial<Record<Site, string>>;
}

export function LocationFields({ roles, values = {} }: LocationFieldsProps) {
  // A session keeps its location when the last system has left it.
  const locations = [...new Set([...useLocations(), ...Object.values(values)])];
  return sitesOf(roles).map((site) => (
    <SelectField
      key={site}
      name={`locations.${site}`}
      label={`Site ${site} location`}
      help={`Where ${roles.filter((role) => siteOf(role) === site).join(", ")} volumes must be.`}
      choices={[{ value: "", label: "Anywhere" }, ...locations]}
      defaultValue={values[site] ?? ""}
    />
  ));
}

/** The sites whose location was changed. Null is anywhere. */
export const changedLocations = ({ roles, values = {} }: LocationFieldsProps, form: FormValues) =>
  Object.fromEntries(
    sitesOf(roles)
      .map((site) => [site, form.text(`locations.${site}`) || null] as const)
      .filter(([site, location]) => location !== (values[site] ?? null)),
  );

export const chosenLocations = (roles: readonly Role[], { text }: FormValues) =>
  Object.fromEntries(
    sitesOf(roles)
      .map((site) => [site, text(`locations.${site}`)] as const)
      .filter(([, location]) => location !== ""),
  );
