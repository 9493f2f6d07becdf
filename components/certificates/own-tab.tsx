import { useQuery } from "@tanstack/react-query";
import { Download, FilePen, KeyRound, Trash2, Undo2, Upload } from "lucide-react";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { Button } from "@/components/ui/button";
import { DialogButton } from "@/components/ui/dialog";
import { saveFile } from "@/components/ui/download";
import { Panel } from "@/components/ui/page";
import { Empty, Loaded } from "@/components/ui/states";
import { TextFile } from "@/components/ui/text-file";
import type { Outputs } from "@/server/api/trpc/router";
import { dayOf } from "@/server/domain/certificates/facts";
import type { CertificateUse } from "@/server/domain/certificates/limits";
import { Chain } from "./certificate";
import { InstallDialog, RemoveDialog, RemoveRequestDialog, RequestDialog } from "./own-dialogs";

type Own = Outputs["certificates"]["own"]["get"];

const PURPOSES = {
  console: "Browsers and csmcli are shown this. A new one takes effect at once, with no restart.",
  client: "Hosts that demand mutual TLS are shown this. Each must trust the CA that signed it.",
};

export function OwnTab({ use }: { use: CertificateUse }) {
  const query = useQuery(trpc.certificates.own.get.queryOptions({ use }));
  return (
    <>
      <p className="text-muted">{PURPOSES[use]} Its private key never leaves the server.</p>
      <Loaded query={query}>
        {(own) => (
          <>
            <WaitingRequest {...own} />
            <InUse {...own} />
          </>
        )}
      </Loaded>
    </>
  );
}

function WaitingRequest({ use, request }: Own) {
  const mayAdminister = useMay("administer");
  if (!request) return null;
  return (
    <TextFile
      title={`Request for ${request.commonName}`}
      note={`Made on ${dayOf(request.madeAt)}. Have your CA sign it, and then install the answer with its signers.`}
      fileName={`lockstep-${use}.csr`}
      text={request.pem}
      short
      actions={
        mayAdminister && (
          <DialogButton
            small
            icon={Trash2}
            dialog={(close) => <RemoveRequestDialog use={use} onClose={close} />}
          >
            Delete request
          </DialogButton>
        )
      }
    />
  );
}

function InUse({ use, chain, isBuiltIn, isInstalled, request }: Own) {
  const mayAdminister = useMay("administer");
  const download = () => saveFile(`lockstep-${use}.pem`, chain.map(({ pem }) => pem).join(""));
  const changes = (
    <>
      {isInstalled && (
        <DialogButton
          icon={use === "console" ? Undo2 : Trash2}
          dialog={(close) => <RemoveDialog use={use} onClose={close} />}
        >
          {use === "console" ? "Use the built-in one" : "Remove"}
        </DialogButton>
      )}
      <DialogButton
        icon={FilePen}
        unavailable={request && "A request is waiting. Install its answer, or delete it."}
        dialog={(close) => <RequestDialog use={use} onClose={close} />}
      >
        Make a request
      </DialogButton>
      <DialogButton
        variant="primary"
        icon={Upload}
        dialog={(close) => <InstallDialog use={use} onClose={close} />}
      >
        Install certificate
      </DialogButton>
    </>
  );
  return (
    <Panel
      title={isBuiltIn ? "In use: the built-in certificate" : "In use"}
      flush
      actions={
        <>
          {chain.length > 0 && (
            <Button icon={Download} onClick={download}>
              Download
            </Button>
          )}
          {mayAdminister && changes}
        </>
      }
    >
      {chain.length > 0 ? (
        <Chain label="The chain in use" chain={chain} />
      ) : (
        <Empty icon={KeyRound} title="No client certificate">
          Only a host that demands one needs it.
        </Empty>
      )}
    </Panel>
  );
}
