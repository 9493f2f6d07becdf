import { dataFiles } from "./data-folder";

export const isPostgresUrl = (location: string) => /^postgres(ql)?:\/\//.test(location);

/** Where a server's database is: at the PostgreSQL `url`, or else in a file in its folder. */
export function databaseLocation(folder: string, url: string | undefined): string {
  if (url === undefined) return dataFiles(folder).database;
  if (isPostgresUrl(url) && URL.canParse(url)) return url;
  // The value is not quoted, since it may hold a password.
  throw new Error(
    "LOCKSTEP_DATABASE_URL must have the form postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with any of / ? # @ % in the password percent-encoded. Unset it to use SQLite.",
  );
}

/** A location as it may be printed or logged: without credentials. */
export function describeLocation(location: string): string {
  if (!isPostgresUrl(location)) return location;
  const { host, pathname } = new URL(location);
  return `postgresql://${host}${pathname}`;
}
