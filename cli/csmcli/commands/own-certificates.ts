import { action, listing } from "@/cli/csmcli/command";
import { refused } from "@/cli/csmcli/failure";
import { writeBytes } from "@/cli/csmcli/files";
import { choice, parsed, required, text } from "@/cli/csmcli/flags";
import { CERTIFICATE_USES, KEY_SIZES } from "@/server/domain/certificates/limits";
import { certificateMessages, OWN_NAMES } from "@/server/domain/messages/certificates";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { PASSWORD_NOTE, sendFiles } from "./certificates";
import { timeText } from "./common";

const use = required(
  choice(CERTIFICATE_USES, "The certificate of the HTTPS port, or the one that hosts are shown."),
);
const file = required(text("path", "The file to write the request to, as PEM."));

const REMOVALS = {
  console: "Delete the console's certificate and its key, and go back to the built-in one?",
  client: "Hosts that demand a client certificate will refuse Lockstep. Delete it and its key?",
};

export const ownCertificateCommands = {
  mkcsr: action({
    summary: "Make a key, and a request for a CA to sign.",
    notes: "The key stays on the server. Give the CA's answer to installcert.",
    needs: "administer",
    flags: {
      use,
      cn: required(text("name", "The common name. The console's is usually its host name.")),
      hosts: parsed("host[;host...]", "Other names and addresses that it is for.", {
        expected: "names or addresses",
        parse: (given) => given.split(/[;,\s]+/).filter(Boolean),
      }),
      org: text("name", "The organization."),
      unit: text("name", "The unit within it."),
      locality: text("name", "The town."),
      state: text("name", "The state or province."),
      country: text("code", "Two letters, such as DE."),
      keysize: parsed(KEY_SIZES.join("|"), "The bits of its RSA key. The default is 3072.", {
        expected: `one of ${KEY_SIZES.join(", ")}`,
        parse: (given) => KEY_SIZES.find((size) => String(size) === given),
      }),
      file,
    },
    async run({ api, shell, flags: { cn, org, keysize, file, ...others } }) {
      const wanted = { ...others, commonName: cn, organization: org, keySize: keysize };
      const { pem, messages } = await api.certificates.requests.create.mutate(wanted);
      // Said first, since the request stands even if the file cannot be written.
      await shell.say(messages);
      await writeBytes(file, Buffer.from(pem));
      return { messages: [csmcliMessages.written(file)] };
    },
  }),

  lscsr: listing({
    summary: "List the requests that are waiting for a CA's answer.",
    async rows({ api }) {
      const all = CERTIFICATE_USES.map((use) => api.certificates.own.get.query({ use }));
      return (await Promise.all(all)).flatMap(({ use, request }) =>
        request ? { use, ...request } : [],
      );
    },
    columns: {
      Use: (request) => request.use,
      Name: (request) => request.commonName,
      Hosts: (request) => request.hosts.join(" "),
      Key: (request) => `RSA ${request.keySize}`,
      Made: (request) => timeText(request.madeAt),
    },
  }),

  exportcsr: action({
    summary: "Write a waiting request to a file again.",
    needs: "view",
    flags: { use, file },
    async run({ api, flags: { use, file } }) {
      const { request } = await api.certificates.own.get.query({ use });
      if (!request) throw refused(certificateMessages.noRequest(use));
      await writeBytes(file, Buffer.from(request.pem));
      return { messages: [csmcliMessages.written(file)] };
    },
  }),

  rmcsr: action({
    summary: "Delete a waiting request and its key.",
    needs: "administer",
    asks: true,
    flags: { use },
    async run({ api, flags: { use }, confirm }) {
      await confirm("An answer to the request could no longer be installed. Delete it?");
      return api.certificates.requests.remove.mutate({ use });
    },
  }),

  installcert: action({
    summary: "Install the console's certificate, or the client certificate.",
    notes: `It takes effect at once. If it is refused, the one in use stays in use. ${PASSWORD_NOTE}`,
    needs: "administer",
    asks: true,
    flags: { use },
    operand: {
      name: "file",
      help: "The certificate and its signers, with its key unless it answers a request.",
      many: true,
    },
    async run(call) {
      const { use } = call.flags;
      await call.confirm(`Replace the ${OWN_NAMES[use]}?`);
      return sendFiles(call, (input) =>
        call.api.certificates.own.install.mutate({ ...input, use }),
      );
    },
  }),

  uninstallcert: action({
    summary: "Go back to the console's built-in certificate, or to no client certificate.",
    needs: "administer",
    asks: true,
    flags: { use },
    async run({ api, flags: { use }, confirm }) {
      await confirm(REMOVALS[use]);
      return api.certificates.own.remove.mutate({ use });
    },
  }),
};
