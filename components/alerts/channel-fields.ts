import type { Choice } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { type ChannelKind, FACILITY_NAMES, TRAP_PORT } from "@/server/domain/alerts/channels";
import type { Settings } from "@/server/domain/alerts/settings";

export interface Field {
  name: keyof Settings;
  label: string;
  help?: string;
  placeholder?: string;
  /** The first is the default. */
  choices?: Choice[];
  isSecret?: boolean;
  isWide?: boolean;
  /** Without it, an empty field is left out, and so unchanged. */
  read?: (text: string) => unknown;
}

const labelled = (labels: Record<string, string>) =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

const address = (label: string, placeholder: string): Field[] => [
  { name: "host", label, read: String },
  { name: "port", label: "Port", placeholder, read: (text) => (text ? Number(text) : null) },
];

export const addressesIn = (text: string) => text.split(/[\s,;]+/).filter(Boolean);

const TRUSTED = "Over TLS, its CA must be in the trust store.";

export const FIELDS: Record<ChannelKind, Field[]> = {
  snmpv2c: [
    ...address("Manager", `${TRAP_PORT}`),
    { name: "community", label: "Community", isSecret: true, isWide: true },
  ],
  snmpv3: [
    ...address("Manager", `${TRAP_PORT}`),
    { name: "username", label: "User name", read: String },
    { name: "engineId", label: "Engine ID", placeholder: "Made for you" },
    {
      name: "authProtocol",
      label: "Authentication",
      choices: labelled({ sha256: "SHA-256", sha512: "SHA-512", sha: "SHA-1" }),
    },
    { name: "authPassword", label: "Authentication password", isSecret: true },
    {
      name: "privProtocol",
      label: "Privacy",
      choices: labelled({ aes: "AES-128", aes256: "AES-256", none: "None" }),
    },
    { name: "privPassword", label: "Privacy password", isSecret: true },
  ],
  email: [
    ...address("Mail server", "The usual one"),
    {
      name: "security",
      label: "Security",
      help: TRUSTED,
      choices: labelled({ starttls: "STARTTLS (587)", tls: "TLS (465)", none: "None (25)" }),
    },
    { name: "from", label: "From", read: String },
    { name: "username", label: "User name", placeholder: "If it needs one", read: String },
    { name: "password", label: "Password", isSecret: true },
    {
      name: "to",
      label: "To",
      help: "Addresses, with commas between.",
      isWide: true,
      read: addressesIn,
    },
  ],
  syslog: [
    ...address("Receiver", "The usual one"),
    {
      name: "transport",
      label: "Transport",
      help: TRUSTED,
      choices: labelled({ udp: "UDP (514)", tcp: "TCP (514)", tls: "TLS (6514)" }),
    },
    { name: "facility", label: "Facility", choices: FACILITY_NAMES },
  ],
  webhook: [
    {
      name: "url",
      label: "URL",
      help: `Its path is kept secret. ${TRUSTED}`,
      isSecret: true,
      isWide: true,
    },
    {
      name: "secret",
      label: "Signing secret",
      help: "At least 16 characters. The receiver checks each message with it.",
      isSecret: true,
      isWide: true,
    },
  ],
};

/** As typed: the server checks them. */
export const settingsIn = (form: FormValues, kind: ChannelKind): Settings =>
  Object.fromEntries(
    FIELDS[kind].map(({ name, read }) => {
      const text = form.text(name);
      return [name, read ? read(text) : text || undefined];
    }),
  );
