import { action, type Call } from "@/cli/csmcli/command";
import { missing } from "@/cli/csmcli/failure";
import { parsed, PORT, text, toggle } from "@/cli/csmcli/flags";
import { plain, stanza } from "@/cli/csmcli/formats";
import type { Outputs } from "@/server/api/trpc/router";
import { certificateLines } from "./certificates";

type Tested = Outputs["connectionTests"]["address"];

async function show({ shell }: Pick<Call, "shell">, testing: Promise<Tested>) {
  const tested = await testing;
  for (const { address, steps, identity, certificates } of tested.reports) {
    const shown = identity && `${identity.description}, ${identity.fingerprint}`;
    await shell.terminal.print([
      ...stanza([
        ["Address", address],
        ...steps.map(({ name, result, detail }) => [name, plain(`${result}: ${detail}`)] as const),
        ...(shown ? [["Shown", plain(shown)] as const] : []),
      ]),
      "",
      ...certificates.flatMap((one) => certificateLines(one)),
    ]);
  }
  return tested;
}

export const connectionTestCommands = {
  testconn: action({
    summary: "Test the connection to a storage system, or to a host's address, step by step.",
    notes: "A step that fails names its cause and the remedy, and the exit code is 6.",
    needs: "administer",
    asks: true,
    flags: {
      dev: text("id", "A storage system that has been added."),
      ip: text("address", "A host's name or address, to try TLS with the trust store."),
      port: parsed("port", "The host's port.", PORT),
      name: text("name", "The name that the host's certificate must bear, if not that of -ip."),
      trust: toggle("If the host sends a root CA that is not trusted, ask whether to trust it."),
    },
    exclusive: [
      ["dev", "ip"],
      ["dev", "port"],
      ["dev", "name"],
      ["dev", "trust"],
    ],
    async run(call) {
      const { api, shell } = call;
      const { dev, ip, port, name, trust } = call.flags;
      if (dev !== undefined) return show(call, api.connectionTests.system.mutate({ id: dev }));
      if (ip === undefined || port === undefined) {
        throw missing("testconn", "either -dev, or -ip and -port");
      }
      const test = () =>
        show(call, api.connectionTests.address.mutate({ host: ip, port, serverName: name }));
      const tested = await test();
      const root = tested.reports[0]?.untrustedRoot;
      if (!trust || !root) return tested;
      await call.confirm(`Has its owner confirmed ${root.fingerprint}? Trust "${root.name}"?`);
      const files = [Buffer.from(root.pem).toString("base64")];
      await shell.say((await api.certificates.trusted.import.mutate({ files })).messages);
      return test();
    },
  }),
};
