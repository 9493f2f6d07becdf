import { dayOf } from "@/server/domain/certificates/facts";
import { CLIENT_CA_LABEL, exportDataSetOf } from "./defaults";
import { isIpAddress, type ZosSetup } from "./input";
import { quoted, tsoLines } from "./tso";

/** It lasts twice as long as the server's certificate, and no less than this. */
const LEAST_CA_YEARS = 10;

/** A job that makes a CA, a certificate and a key ring for the agent's user, and exports the CA. */
export function racfJob(setup: ZosSetup, now: number): string {
  const lines = sections(setup, now).flatMap(([comment, ...commands]) => [
    `  /* ${comment} */`,
    ...commands.flatMap(tsoLines),
  ]);
  return [
    "//LOCKCERT JOB ,'LOCKSTEP',CLASS=A,MSGCLASS=X",
    "//* Change the job card to suit your site.",
    "//RACF     EXEC PGM=IKJEFT01",
    "//SYSTSPRT DD SYSOUT=*",
    "//SYSTSIN  DD *",
    ...lines,
    "/*\n",
  ].join("\n");
}

type Section = [comment: string, ...commands: string[][]];

function sections(setup: ZosSetup, now: number): Section[] {
  const { host, address, userId, ring, caLabel, serverLabel, organization, years } = setup;
  const user = `ID(${userId})`;
  const label = (text: string) => `LABEL(${quoted(text)})`;
  /** Operands that belong inside another's brackets. */
  const within = (keyword: string, parts: string[]) =>
    parts.map(
      (part, at) => `${at === 0 ? `${keyword}(` : ""}${part}${at === parts.length - 1 ? ")" : ""}`,
    );
  const generate = (owner: string, name: string, ownLabel: string, life: number) => [
    `RACDCERT ${owner} GENCERT`,
    ...within("SUBJECTSDN", [
      `CN(${quoted(name)})`,
      ...(organization ? [`O(${quoted(organization)})`] : []),
    ]),
    "RSA SIZE(2048)",
    `NOTAFTER(DATE(${dayOf(yearsAfter(now, life))}))`,
    `WITH${label(ownLabel)}`,
  ];
  const connect = (owner: string, name: string, ...more: string[]) => [
    `RACDCERT ${user}`,
    ...within("CONNECT", [owner, label(name), `RING(${ring})`, ...more]),
  ];
  // RACF takes one of each.
  const [domain, ip] = isIpAddress(host) ? [undefined, host] : [host, address];
  const altNames = [domain && `DOMAIN(${quoted(domain)})`, ip && `IP(${ip})`];
  const profile = `${userId}.${ring.toUpperCase()}.LST`;

  const clientCa = (dataSet: string): Section => [
    "Trust the CA of the client certificate",
    ["RACDCERT CERTAUTH", `ADD(${quoted(dataSet)})`, "TRUST", `WITH${label(CLIENT_CA_LABEL)}`],
    connect("CERTAUTH", CLIENT_CA_LABEL),
  ];
  return [
    [
      "Activate the classes",
      ["SETROPTS CLASSACT(DIGTCERT DIGTRING RDATALIB)"],
      ["SETROPTS RACLIST(DIGTCERT DIGTRING RDATALIB)"],
    ],
    [
      "Make the CA",
      [
        ...generate("CERTAUTH", caLabel, caLabel, Math.max(2 * years, LEAST_CA_YEARS)),
        "KEYUSAGE(CERTSIGN)",
      ],
    ],
    [
      "Make the certificate that the host shows",
      [
        ...generate(user, host, serverLabel, years),
        "KEYUSAGE(HANDSHAKE)",
        ...within(
          "ALTNAME",
          altNames.flatMap((name) => name ?? []),
        ),
        `SIGNWITH(CERTAUTH ${label(caLabel)})`,
      ],
    ],
    [
      "Put both on a key ring",
      [`RACDCERT ${user}`, `ADDRING(${ring})`],
      connect("CERTAUTH", caLabel),
      connect(user, serverLabel, "DEFAULT"),
    ],
    ...(setup.clientCaDataSet ? [clientCa(setup.clientCaDataSet)] : []),
    [
      "Let the user of the agent read the ring",
      ["RDEFINE RDATALIB", profile, "UACC(NONE)"],
      ["PERMIT", profile, "CLASS(RDATALIB)", user, "ACCESS(READ)"],
      ["SETROPTS RACLIST(DIGTCERT DIGTRING RDATALIB) REFRESH"],
    ],
    [
      "Export the CA, for Lockstep to trust",
      [
        "RACDCERT CERTAUTH",
        `EXPORT(${label(caLabel)})`,
        `DSN(${quoted(exportDataSetOf(setup))})`,
        "FORMAT(CERTB64)",
      ],
    ],
    [
      "Show the result",
      [`RACDCERT ${user}`, `LIST(${label(serverLabel)})`],
      [`RACDCERT ${user}`, `LISTRING(${ring})`],
    ],
  ];
}

function yearsAfter(now: number, years: number): number {
  const date = new Date(now);
  return date.setUTCFullYear(date.getUTCFullYear() + years);
}
