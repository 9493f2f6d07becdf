import { CsmcliLine } from "@/components/scripts/csmcli-line";
import { Button } from "@/components/ui/button";
import { DialogBody, DialogFooter } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { useTypedName } from "@/components/ui/typed-name";
import type { Preview } from "@/server/domain/views";
import { count } from "@/server/domain/words";

interface CommandPreviewProps {
  name: string;
  preview: Preview;
  /** The same command for csmcli. */
  line: string;
  /** A choice has changed, and this is still the preview of the last one. */
  isOutdated: boolean;
  onConfirm: (token: string) => void;
  onCancel: () => void;
}

export function CommandPreview(props: CommandPreviewProps) {
  const { name, preview, line, isOutdated, onConfirm, onCancel } = props;
  const { label, steps, next, overwrites, warnings, destructive, token } = preview;
  const { field, unavailable } = useTypedName(name, destructive);
  return (
    <Form error={null} onSubmit={() => onConfirm(token)} className="flex min-h-0 flex-col">
      <DialogBody>
        <div className="space-y-2 empty:hidden">
          {overwrites.map(({ role, site, location, volumes }) => (
            <Notice key={role} tone="danger" role="alert">
              <strong className="font-semibold">
                {count(volumes, `${role} volume`)} at site {site}
                {location && ` (${location})`}
              </strong>{" "}
              will be overwritten.
            </Notice>
          ))}
          {warnings.map((warning) => (
            <Notice key={warning} tone="warning" role="alert">
              {warning}
            </Notice>
          ))}
        </div>
        <div>
          <ol aria-label="Steps" className="space-y-1.5">
            {steps.map((step, index) => (
              <li key={index} className="flex gap-2.5">
                <span
                  aria-hidden
                  className="bg-sunken text-muted size-5 shrink-0 rounded-full text-center text-xs leading-5 font-medium"
                >
                  {index + 1}
                </span>
                {step}
              </li>
            ))}
          </ol>
          <p className="text-muted mt-3">
            The session will then be <strong className="text-ink font-semibold">{next}</strong>.
          </p>
        </div>
        {field}
        <CsmcliLine line={line} />
      </DialogBody>
      <DialogFooter>
        {/* Focus starts here, so that a key pressed twice does not run a command unread. */}
        <Button autoFocus={!destructive} onClick={onCancel}>
          Cancel
        </Button>
        <Button
          type="submit"
          variant={destructive ? "danger" : "primary"}
          busy={isOutdated}
          unavailable={unavailable}
        >
          {label}
        </Button>
      </DialogFooter>
    </Form>
  );
}
