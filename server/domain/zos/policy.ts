import type { ZosSetup } from "./input";

type Parameter = [keyword: string, value: string | number];

const AES = ["AES_256_GCM_SHA384", "AES_128_GCM_SHA256"];
const TLS13_SUITES = [...AES, "CHACHA20_POLY1305_SHA256"].map((suite) => `TLS_${suite}`);
/** For the RSA key that the RACF job makes. */
const TLS12_SUITES = ["ECDHE", "DHE"].flatMap((exchange) =>
  AES.map((suite) => `TLS_${exchange}_RSA_WITH_${suite}`),
);
const OLD_PROTOCOLS = ["SSLv2", "SSLv3", "TLSv1", "TLSv1.1"];
/** Errors, to the job log and to syslogd. */
const TRACE = 3;

/** AT-TLS rules that put TLS in front of the agent's port. The defaults would allow old ciphers. */
export function atTlsPolicy({ port, jobName, ring, clientCaDataSet, release }: ZosSetup): string {
  const hasTls13 = release === "V2R4";
  const suites = [...(hasTls13 ? TLS13_SUITES : []), ...TLS12_SUITES];
  const pairs = [...(hasTls13 ? ["RSASSA_PSS"] : []), "ECDSA", "RSA"].flatMap((signature) =>
    [512, 384, 256].map((bits) => `TLS_SIGALG_SHA${bits}_WITH_${signature}`),
  );
  const each = (keyword: string, values: string[]) =>
    values.map((value): Parameter => [keyword, value]);
  // The port keeps the names apart where one system runs several agents.
  const name = `Lockstep${port}`;
  const refs = (...types: string[]) => types.map((type): Parameter => [`${type}Ref`, name]);

  const statements: Record<string, Parameter[]> = {
    TTLSRule: [
      ["LocalPortRange", port],
      ["JobName", jobName],
      ["Direction", "Inbound"],
      ["Priority", 255],
      ...refs("TTLSGroupAction", "TTLSEnvironmentAction"),
    ],
    TTLSGroupAction: [
      ["TTLSEnabled", "On"],
      ["Trace", TRACE],
    ],
    TTLSEnvironmentAction: [
      ["HandshakeRole", clientCaDataSet ? "ServerWithClientAuth" : "Server"],
      ...refs("TTLSKeyringParms", "TTLSEnvironmentAdvancedParms"),
      ...refs("TTLSCipherParms", "TTLSSignatureParms"),
    ],
    TTLSKeyringParms: [["Keyring", ring]],
    TTLSEnvironmentAdvancedParms: [
      ...OLD_PROTOCOLS.map((protocol): Parameter => [protocol, "Off"]),
      ["TLSv1.2", "On"],
      ...each("TLSv1.3", hasTls13 ? ["On"] : []),
      ...each("ClientAuthType", clientCaDataSet ? ["Required"] : []),
    ],
    TTLSCipherParms: each("V3CipherSuites", suites),
    TTLSSignatureParms: each("SignaturePairs", pairs),
  };
  const lines = Object.entries(statements).flatMap(([type, parameters]) => [
    `${type} ${name}`,
    "{",
    ...parameters.map(([keyword, value]) => `  ${keyword.padEnd(32)}${value}`),
    "}",
  ]);
  return [`# TLS for the Lockstep agent ${jobName} on port ${port}.`, ...lines, ""].join("\n");
}
