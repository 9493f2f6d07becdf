import { useSearchParams } from "next/navigation";

/** An empty value removes its parameter. */
export function changeUrl(changes: Record<string, string | undefined>) {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  history.replaceState(null, "", url);
}

export const useUrlParameter = (name: string) => useSearchParams().get(name) ?? undefined;

/** Anyone can edit a URL, so a value from one is checked against what the API takes. */
export const oneOf = <Value extends string>(values: readonly Value[], given: string | undefined) =>
  values.find((value) => value === given);
