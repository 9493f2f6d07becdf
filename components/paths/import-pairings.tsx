import { useMutation } from "@tanstack/react-query";
import { CircleEqual } from "lucide-react";
import { api } from "@/components/api/client";
import { base64Of } from "@/components/api/files";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { FileChooser } from "@/components/ui/file-chooser";
import { ErrorNotice, MessageId, MessageNotice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { type Column, Table } from "@/components/ui/table";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { pairingMessages } from "@/server/domain/messages/pairings";
import { portsNamed } from "@/server/domain/messages/paths";
import { MAX_PAIRING_FILE_KIB } from "@/server/domain/paths/pairings";
import { count } from "@/server/domain/words";
import { pairingName } from "./pairing-dialogs";
import { PortList } from "./path";

type Line = Outputs["paths"]["pairings"]["checkImport"]["lines"][number];

/** In the order in which lines are listed. */
const VERDICTS = {
  error: { tone: "danger", children: "Skipped" },
  changed: { tone: "warning", children: "Changed" },
  overridden: { tone: "neutral", children: "A later line wins" },
  new: { tone: "ok", children: "New" },
  same: { tone: "neutral", icon: CircleEqual, children: "Already there" },
} as const;

const rankOf = ({ verdict }: Line) => Object.keys(VERDICTS).indexOf(verdict);

const COLUMNS: Column<Line>[] = [
  { header: "Line", kind: "number", cell: ({ line }) => line },
  { header: "Verdict", cell: ({ verdict }) => <Badge {...VERDICTS[verdict]} look="plain" /> },
  {
    header: "Pairing",
    className: "w-full min-w-56",
    cell: ({ pairing, problem, before }) => (
      <>
        {problem && (
          <p className="wrap-anywhere">
            {problem.text} <MessageId id={problem.id} />
          </p>
        )}
        {pairing && pairingName(pairing)}
        {pairing && <PortList ports={pairing.ports} />}
        {before && <p className="text-muted text-xs">In place of {portsNamed(before)}</p>}
      </>
    ),
  },
];

async function checkFile(chosen: File) {
  if (chosen.size > MAX_PAIRING_FILE_KIB * 1024) {
    throw pairingMessages.fileTooLarge(MAX_PAIRING_FILE_KIB);
  }
  const file = await base64Of(chosen);
  return { file, ...(await api.paths.pairings.checkImport.mutate({ file })) };
}

export function ImportPairings({ onClose }: { onClose: () => void }) {
  const check = useMutation({ mutationFn: checkFile });
  return (
    <Dialog
      wide={check.isSuccess}
      title="Import port pairings"
      description={
        check.isSuccess
          ? `${check.variables.name} has been checked. Pairings that it does not name are kept.`
          : "You will see the verdict on each line before anything is stored."
      }
      onClose={onClose}
    >
      {check.isSuccess ? (
        <Review {...check.data} onBack={check.reset} onClose={onClose} />
      ) : (
        <>
          <DialogBody>
            <FileChooser
              hint="TPC-R's portpairings.csv, with lines such as 2107.AAA11:2107.BBB21,0x0010:0x0110"
              onChoose={check.mutate}
            />
            {check.isPending && <Progress label={`Checking ${check.variables.name}`} />}
            <ErrorNotice error={check.error} />
          </DialogBody>
          <DialogFooter>
            <Button onClick={onClose}>Cancel</Button>
          </DialogFooter>
        </>
      )}
    </Dialog>
  );
}

interface ReviewProps extends Awaited<ReturnType<typeof checkFile>> {
  onBack: () => void;
  onClose: () => void;
}

function Review({ file, lines, messages, onBack, onClose }: ReviewProps) {
  const store = useMutation({
    // The first message sums up the rest, which the review has shown.
    async mutationFn() {
      return { messages: (await api.paths.pairings.import.mutate({ file })).messages.slice(0, 1) };
    },
    ...toastThen(onClose),
  });
  const amount = lines.filter(({ verdict }) => verdict === "new" || verdict === "changed").length;
  return (
    <>
      <DialogBody>
        {messages.map((message) => (
          <MessageNotice key={message.text} message={message} />
        ))}
        <div className="overflow-hidden rounded-lg border">
          <Table
            label="Lines of the file"
            columns={COLUMNS}
            rows={lines.toSorted((one, other) => rankOf(one) - rankOf(other))}
            rowKey={({ line }) => String(line)}
          />
        </div>
      </DialogBody>
      <DialogFooter>
        <ErrorNotice error={store.error} className="w-full" />
        <Button autoFocus disabled={store.isPending} onClick={onBack}>
          Back
        </Button>
        <Button
          variant="primary"
          busy={store.isPending}
          unavailable={amount === 0 && "There is nothing new and valid to store."}
          onClick={() => store.mutate()}
        >
          Store {count(amount, "pairing")}
        </Button>
      </DialogFooter>
    </>
  );
}
