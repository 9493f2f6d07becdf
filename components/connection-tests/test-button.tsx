import { useMutation } from "@tanstack/react-query";
import { PlugZap } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { ErrorNotice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { type Report, TestReport } from "./test-report";

interface TestButtonProps {
  /** Of the system or host. */
  name: string;
  /** As an icon alone, for a table's row. */
  inRow?: boolean;
  test: () => Promise<{ reports: Report[] }>;
}

/** For the page of something that has been added: tests it, and shows the result in a dialog. */
export function TestButton({ name, inRow, test }: TestButtonProps) {
  const [isOpen, setOpen] = useState(false);
  const testing = useMutation({ mutationFn: test });
  const run = () => {
    setOpen(true);
    testing.mutate();
  };
  const close = () => setOpen(false);
  return (
    <>
      <Button
        {...(inRow && {
          small: true,
          variant: "quiet",
          "aria-label": `Test the connection to ${name}`,
        })}
        icon={PlugZap}
        aria-haspopup="dialog"
        onClick={run}
      >
        {!inRow && "Test connection"}
      </Button>
      {isOpen && (
        <Dialog
          wide
          title={`Connection to ${name}`}
          description="Each address, step by step."
          onClose={close}
        >
          <DialogBody>
            {testing.isPending && <Progress label="Testing" />}
            <ErrorNotice error={testing.error} />
            {testing.data?.reports.map((report) => (
              <TestReport key={report.address} report={report} retest={run} />
            ))}
          </DialogBody>
          <DialogFooter>
            <Button busy={testing.isPending} onClick={run}>
              Test again
            </Button>
            <Button onClick={close}>Close</Button>
          </DialogFooter>
        </Dialog>
      )}
    </>
  );
}
