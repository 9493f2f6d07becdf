import { useMutation } from "@tanstack/react-query";
import { Button } from "@/components/ui/button";
import { DialogBody, DialogFooter } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { ErrorNotice, MessageNotice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import type { Selection } from "@/components/ui/selection";
import { toastError, toastMessages } from "@/components/ui/toast";
import { useIsMounted } from "@/components/ui/mounted";
import { useTypedName } from "@/components/ui/typed-name";
import type { Report } from "@/server/domain/copy-sets/report";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { count } from "@/server/domain/words";
import { ReportTable } from "./report";

interface ReviewProps {
  report: Report;
  leftOut?: Selection;
  add: () => Promise<Report>;
  onBack: () => void;
  onClose: () => void;
}

/** What the table's counts and the button already say. */
const RESTATED = [
  copySetMessages.checked("", 0),
  copySetMessages.alreadyPresent("", 0),
  copySetMessages.someWarned(0),
  copySetMessages.someRefused("", 0),
].map(({ id }) => id);

const STARTS_AT_ONCE = copySetMessages.startsAtOnce("").id;

/** The last step of both ways to add copy sets: the verdicts, and the button that acts on them. */
export function Review({ report, leftOut, add, onBack, onClose }: ReviewProps) {
  const { session, counts, messages } = report;
  const amount = counts.valid + counts.warning - (leftOut?.keys.length ?? 0);
  const overwrites = messages.some(({ id }) => id === STARTS_AT_ONCE);
  const { field, unavailable } = useTypedName(session, overwrites);
  const isOpen = useIsMounted();
  const adding = useMutation({
    mutationFn: add,
    onSuccess(outcome) {
      // Refusals are news only if there are more than the review showed.
      const isAsReviewed = outcome.added === amount;
      const news = outcome.messages.filter(({ id }) => !isAsReviewed || !RESTATED.includes(id));
      toastMessages({ messages: news });
      onClose();
    },
    onError(error) {
      if (!isOpen()) toastError(error);
    },
  });
  return (
    <Form error={null} onSubmit={() => adding.mutate()} className="flex min-h-0 flex-col">
      <DialogBody>
        {messages
          .filter(({ id }) => !RESTATED.includes(id))
          .map((message) => (
            <MessageNotice key={message.text} message={message} />
          ))}
        {field}
        {report.total > 0 && <ReportTable report={report} leftOut={leftOut} />}
      </DialogBody>
      <DialogFooter>
        <ErrorNotice error={adding.error} className="w-full" />
        <div className="grow">{adding.isPending && <Progress label="Adding copy sets" />}</div>
        <Button autoFocus={!overwrites} disabled={adding.isPending} onClick={onBack}>
          Back
        </Button>
        <Button
          type="submit"
          variant={overwrites ? "danger" : "primary"}
          busy={adding.isPending}
          unavailable={amount === 0 ? "There is nothing new and valid to add." : unavailable}
        >
          Add {count(amount, "copy set")}
        </Button>
      </DialogFooter>
    </Form>
  );
}
