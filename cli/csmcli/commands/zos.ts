import { action } from "@/cli/csmcli/command";
import { writeBytes } from "@/cli/csmcli/files";
import { choice, parsed, PORT, required, text, wholeNumber } from "@/cli/csmcli/flags";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { RELEASES, ZOS_DEFAULTS as DEFAULTS } from "@/server/domain/zos/defaults";

export const zosCommands = {
  mkzossetup: action({
    summary: "Write the RACF job and the AT-TLS policy that put TLS in front of a z/OS agent.",
    notes: "It changes nothing, and prints the steps to take. Its output has not been run on z/OS.",
    needs: "view",
    flags: {
      host: required(text("name", "The name or address that Lockstep will connect to.")),
      ip: text("address", "An IP address to put in the certificate too."),
      port: parsed("port", `The agent's port. The default is ${DEFAULTS.port}.`, PORT),
      jobname: text("name", `The agent's job. The default is ${DEFAULTS.jobName}.`),
      userid: required(text("user", "The user that the agent runs as.")),
      ring: text("name", `The key ring. The default is ${DEFAULTS.ring}.`),
      calabel: text("label", `The CA's label. The default is "${DEFAULTS.caLabel}".`),
      label: text("label", `The certificate's label. The default is "${DEFAULTS.serverLabel}".`),
      org: text("name", "The organization, for both subjects."),
      years: parsed(
        "years",
        `How long the certificate lasts. The default is ${DEFAULTS.years}.`,
        wholeNumber(1, 10),
      ),
      dsn: text("name", "Where the CA is exported to. The default is USERID.LOCKSTEP.CACERT."),
      clientca: text("name", "Demand a client certificate from the CA in this data set."),
      release: choice(RELEASES, "V2R4 or later, which is the default, or V2R1 to V2R3."),
      jobfile: required(text("path", "The file to write the RACF job to.")),
      policyfile: required(text("path", "The file to write the policy to.")),
    },
    async run({ api, shell, flags }) {
      const { host, port, ring, years, release, jobfile, policyfile } = flags;
      const { job, policy, steps } = await api.certificates.zosGuide.query({
        ...{ host, port, ring, years, release },
        address: flags.ip,
        jobName: flags.jobname,
        userId: flags.userid,
        caLabel: flags.calabel,
        serverLabel: flags.label,
        organization: flags.org,
        exportDataSet: flags.dsn,
        clientCaDataSet: flags.clientca,
      });
      await writeBytes(jobfile, Buffer.from(job));
      await writeBytes(policyfile, Buffer.from(policy));
      await shell.terminal.print(steps.map((step, at) => `${at + 1}. ${step}`));
      return { messages: [jobfile, policyfile].map((path) => csmcliMessages.written(path)) };
    },
  }),
};
