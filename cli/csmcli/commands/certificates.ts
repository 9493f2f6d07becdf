import { action, listing, type Call } from "@/cli/csmcli/command";
import { missing, refused } from "@/cli/csmcli/failure";
import { readBytes, writeBytes } from "@/cli/csmcli/files";
import { choice, required, text, toggle } from "@/cli/csmcli/flags";
import { cellText, stanza } from "@/cli/csmcli/formats";
import { keyText, type CertificateView } from "@/server/domain/certificates/facts";
import { CERTIFICATE_USES, MAX_CERTIFICATE_FILE_BYTES } from "@/server/domain/certificates/limits";
import { certificateFileMessages } from "@/server/domain/messages/certificate-files";
import { certificateMessages } from "@/server/domain/messages/certificates";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { count } from "@/server/domain/words";
import { timeText } from "./common";

const COLUMNS = {
  Name: (one: CertificateView) => one.name,
  Expires: (one: CertificateView) => timeText(one.validTo),
  Status: (one: CertificateView) => one.validity,
  Key: keyText,
  Fingerprint: (one: CertificateView) => one.fingerprint,
  Subject: (one: CertificateView) => one.subject,
  Issuer: (one: CertificateView) => one.issuer,
  Hosts: (one: CertificateView) => one.hosts.join(" "),
  Digest: (one: CertificateView) => one.digest,
  Warnings: (one: CertificateView) => one.warnings.map(({ text }) => text).join(" "),
};

/** A certificate, for someone who is to decide on it. */
export function certificateLines(one: CertificateView, more: [string, string][] = []) {
  const all = Object.entries(COLUMNS).map(([label, of]) => [label, of(one)] as const);
  const known = all.flatMap(([label, value]) => (value ? [[label, cellText(value)] as const] : []));
  return [...stanza([...known, ...more]), ""];
}

export const PASSWORD_NOTE =
  "If a file needs a password it prompts for it; without a terminal it reads that from standard input.";

interface Files {
  files: string[];
  password?: string;
}

/** Sends the files that are the arguments, and again with a password if they turn out to need one. */
export async function sendFiles<Result>(
  { args, shell }: Pick<Call, "args" | "shell">,
  send: (input: Files) => Promise<Result>,
  asksFirst = false,
): Promise<Result> {
  const read = async (path: string) =>
    (await readBytes(path, MAX_CERTIFICATE_FILE_BYTES)).toString("base64");
  const files = await Promise.all(args.map(read));
  if (!asksFirst) {
    try {
      return await send({ files });
    } catch (error) {
      const { said } = shell.connection.explain(error);
      if (said.id !== certificateFileMessages.passwordNeeded().id) throw error;
    }
  }
  const password = await shell.terminal.ask("Enter the file's password:", { secret: true });
  return send({ files, password });
}

const CERTIFICATE = {
  name: "certificate",
  help: "Its name, its SHA-256 fingerprint, or at least the first 8 digits of that.",
};

const VERDICTS = {
  new: "Will be trusted",
  trusted: "Is already trusted",
  expired: "Is left out: it has expired",
  "not a CA": "Is left out: it is not a CA",
};

export const certificateCommands = {
  lscert: listing({
    summary: "List the trusted certificates, and the chains that Lockstep shows.",
    flags: { use: choice(["trust", ...CERTIFICATE_USES], "Only those with this use.") },
    async *rows({ api, flags }) {
      for (const use of flags.use ? [flags.use] : [...CERTIFICATE_USES, "trust" as const]) {
        const found =
          use === "trust"
            ? await api.certificates.trusted.list.query()
            : (await api.certificates.own.get.query({ use })).chain;
        yield found.map((one) => ({ ...one, use }));
      }
    },
    columns: { Use: (one) => one.use, ...COLUMNS },
    short: ["Use", "Name", "Expires", "Status", "Key", "Fingerprint"],
  }),

  importcert: action({
    summary: "Trust the certificate authorities in a file.",
    notes: `It shows what the file holds before it asks. ${PASSWORD_NOTE}`,
    needs: "administer",
    asks: true,
    flags: {
      only: text("certificate", "Only the one with this name or fingerprint."),
      preview: toggle("Show what the file holds, and trust nothing."),
      askpass: toggle("Ask for a password in any case, to check that a JKS is unaltered."),
    },
    exclusive: [["only", "preview"]],
    operand: { name: "file", help: "PEM, DER, PKCS#7, PKCS#12 or JKS, of at most 1 MiB." },
    async run(call) {
      const { api, flags, shell, confirm } = call;
      const { preview, import: trust } = api.certificates.trusted;
      const { input, certificates, messages } = await sendFiles(
        call,
        async (input) => ({ input, ...(await preview.mutate(input)) }),
        flags.askpass,
      );
      if (flags.preview || !call.quiet) {
        const verdictOf = ({ verdict }: (typeof certificates)[number]): [string, string][] =>
          flags.only ? [] : [["Verdict", VERDICTS[verdict]]];
        await shell.terminal.print(certificates.flatMap((c) => certificateLines(c, verdictOf(c))));
      }
      if (flags.preview) return { messages };
      const fresh = certificates.filter(({ verdict }) => verdict === "new").length;
      if (fresh > 0) await confirm(`Trust ${flags.only ?? count(fresh, "certificate")}?`);
      return trust.mutate({ ...input, only: flags.only ? [flags.only] : undefined });
    },
  }),

  exportcert: action({
    summary: "Write a trusted certificate, or a chain that Lockstep shows, to a PEM file.",
    notes: "Private keys cannot be exported.",
    needs: "view",
    flags: {
      file: required(text("path", "The file to write.")),
      use: choice(CERTIFICATE_USES, "The chain with this use, in place of a trusted certificate."),
    },
    operand: { ...CERTIFICATE, optional: true },
    async run({ api, flags: { file, use }, arg: certificate }) {
      if (Boolean(use) === Boolean(certificate)) {
        throw missing("exportcert", "either -use or a certificate");
      }
      const chain = use
        ? (await api.certificates.own.get.query({ use })).chain
        : [await api.certificates.trusted.get.query({ certificate })];
      if (use && chain.length === 0) throw refused(certificateMessages.noneInstalled(use));
      await writeBytes(file, Buffer.from(chain.map(({ pem }) => pem).join("")));
      return { messages: [csmcliMessages.written(file)] };
    },
  }),

  rmcert: action({
    summary: "Stop trusting certificates.",
    needs: "administer",
    asks: true,
    operand: { ...CERTIFICATE, many: true },
    async run({ api, each, confirm }) {
      const outcomes = await each(async (certificate) => {
        const { name, fingerprint } = await api.certificates.trusted.get.query({ certificate });
        await confirm(`Lockstep will not connect to hosts that rely on "${name}". Remove it?`);
        return api.certificates.trusted.remove.mutate({ certificate: fingerprint });
      });
      return { messages: outcomes.flatMap(({ messages }) => messages) };
    },
  }),
};
