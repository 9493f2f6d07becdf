/** What a channel can be. This file loads no zod, so that csmcli and the pages can import it. */

export const CHANNEL_KINDS = {
  snmpv2c: { label: "SNMP v2c", hasReceipt: false },
  snmpv3: { label: "SNMP v3", hasReceipt: false },
  email: { label: "Email", hasReceipt: true },
  syslog: { label: "Syslog", hasReceipt: false },
  webhook: { label: "Webhook", hasReceipt: true },
};

export type ChannelKind = keyof typeof CHANNEL_KINDS;
export const CHANNEL_KIND_NAMES = Object.keys(CHANNEL_KINDS) as ChannelKind[];

export const isSnmp = (kind: ChannelKind) => kind === "snmpv2c" || kind === "snmpv3";

export const AUTH_PROTOCOLS = ["sha256", "sha512", "sha"] as const;
export const PRIVACY_PROTOCOLS = ["aes", "aes256", "none"] as const;
export const MAIL_SECURITIES = ["starttls", "tls", "none"] as const;
export const SYSLOG_TRANSPORTS = ["udp", "tcp", "tls"] as const;

export const TRAP_PORT = 162;
export const MAIL_PORTS = { starttls: 587, tls: 465, none: 25 };
export const SYSLOG_PORTS = { udp: 514, tcp: 514, tls: 6514 };

/** RFC 5424's numbers. */
export const FACILITIES = {
  daemon: 3,
  user: 1,
  local0: 16,
  local1: 17,
  local2: 18,
  local3: 19,
  local4: 20,
  local5: 21,
  local6: 22,
  local7: 23,
};
export const FACILITY_NAMES = Object.keys(FACILITIES) as (keyof typeof FACILITIES)[];

export const DEFAULT_QUIET_SECONDS = 60;
export const MAX_QUIET_SECONDS = 3_600;
export const MAX_WINDOW_DAYS = 30;
