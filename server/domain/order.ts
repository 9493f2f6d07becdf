/** Compares names and versions as people do: 9 comes before 10. */
export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;
