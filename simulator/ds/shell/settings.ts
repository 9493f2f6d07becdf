import { refuse } from "@/simulator/ds/refusal";

const ON_OFF = /^(on|off)$/;
const IMAGE = /^IBM\.\d{4}-\w+$/i;

/** The settings that shape a reply: their profile names, per-command flags and allowed values. */
const SETTINGS = {
  format: { flag: "fmt", initial: "default", allowed: /^(default|delim|stanza)$/ },
  delim: { flag: "delim", initial: ",", allowed: /^.$/ },
  banner: { flag: "bnr", initial: "on", allowed: ON_OFF },
  header: { flag: "hdr", initial: "on", allowed: ON_OFF },
  paging: { flag: "p", initial: "off", allowed: /^off$/ },
  verbose: { flag: "v", initial: "off", allowed: /^off$/ },
  fullid: { flag: undefined, initial: "off", allowed: ON_OFF },
  locale: { flag: undefined, initial: "en", allowed: /^en([-_]\w+)?$/ },
  devid: { flag: undefined, initial: "", allowed: IMAGE },
  remotedevid: { flag: undefined, initial: "", allowed: IMAGE },
};

type Name = keyof typeof SETTINGS;
export type Settings = Record<Name, string>;

export const SETTING_NAMES = Object.keys(SETTINGS) as Name[];
export const SETTING_FLAGS = SETTING_NAMES.flatMap((name) => SETTINGS[name].flag ?? []);

export const INITIAL_SETTINGS = Object.fromEntries(
  SETTING_NAMES.map((name) => [name, SETTINGS[name].initial]),
) as Settings;

export function withSettings(base: Settings, given: (name: Name) => string | undefined): Settings {
  const settings = { ...base };
  for (const name of SETTING_NAMES) {
    const value = given(name);
    if (value === undefined) continue;
    if (!SETTINGS[name].allowed.test(value)) {
      refuse("syntax", `The simulator does not support "${value}" for ${name}.`);
    }
    settings[name] = value;
  }
  return settings;
}

export const withFlags = (base: Settings, flags: ReadonlyMap<string, string>) =>
  withSettings(base, (name) => flags.get(SETTINGS[name].flag ?? ""));
