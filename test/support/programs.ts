import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = (...names: string[]) =>
  names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, name)));

/** Debian keeps each version's server programs off the PATH. The newest comes first. */
function debianPostgres() {
  const root = "/usr/lib/postgresql";
  const versions = existsSync(root) ? readdirSync(root) : [];
  return versions
    .sort((one, other) => Number(other) - Number(one))
    .map((version) => join(root, version, "bin/postgres"));
}

/** The programs that tests start, by the name of Debian's package for each. */
export const PROGRAMS = {
  chromium: {
    setting: "LOCKSTEP_CHROMIUM",
    places: () => [
      ...onPath("chromium", "chromium-browser", "google-chrome", "google-chrome-stable"),
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
  },
  postgresql: {
    setting: "LOCKSTEP_POSTGRES",
    // Its other programs are beside the file itself, not beside a link to it.
    places: () =>
      [...onPath("postgres"), ...debianPostgres()]
        .filter(existsSync)
        .map((file) => realpathSync(file)),
  },
  slapd: { setting: "LOCKSTEP_SLAPD", places: () => [...onPath("slapd"), "/usr/sbin/slapd"] },
};

export type Program = keyof typeof PROGRAMS;

export function findProgram(name: Program): string | undefined {
  const { setting, places } = PROGRAMS[name];
  return process.env[setting] || places().find(existsSync);
}

export function requireProgram(name: Program): string {
  const file = findProgram(name);
  if (file) return file;
  const { setting } = PROGRAMS[name];
  throw new Error(`The tests need ${name}. Install it, or give its path in ${setting}.`);
}
