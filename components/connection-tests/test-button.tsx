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
  test: () => Promise<{ reports: Report[] }>;
}

/** For the page of something that has been added: tests it, and shows the result in a dialog. */
export function TestButton({ name, test }: TestButtonProps) {
  const [isOpen, setOpen] = useState(false);
  const testing = useMutation({ mutationFn: test });
  const run = () => {
    setOpen(true);
    testing.mutate();
  };
  const close = () => setOpen(false);
  return (
    <>
      <Button icon={PlugZap} aria-haspopup="dialog" onClick={run}>
        Test connection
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
