import { exportDataSetOf } from "./defaults";
import type { ZosSetup } from "./input";
import { atTlsPolicy } from "./policy";
import { racfJob } from "./racf";

/** The two files that put TLS in front of Lockstep's agent on z/OS, and what to do with them. */
export function zosGuide(setup: ZosSetup, now: number) {
  const { host, port, jobName, clientCaDataSet } = setup;
  const steps = [
    clientCaDataSet &&
      `Put the CA that signed Lockstep's client certificate in ${clientCaDataSet}: a variable-blocked data set, transferred as text.`,
    "Submit the RACF job as a user with SPECIAL, and check each command's output.",
    "Add the policy to the stack's TTLSConfig file in z/OS UNIX, and have TCPCONFIG TTLS in the stack's profile.",
    "Start PAGENT, or issue F PAGENT,UPDATE. Check with pasearch -t that the rule is installed: a connection that matches no rule runs in clear text.",
    `Run lockstep agent --at-tls as job ${jobName}, on port ${port}.`,
    `Fetch ${exportDataSetOf(setup)} as text, and import it into Lockstep's trust store.`,
    `Test the connection to ${host}, port ${port}.`,
  ];
  return {
    job: racfJob(setup, now),
    policy: atTlsPolicy(setup),
    steps: steps.flatMap((step) => step ?? []),
  };
}
