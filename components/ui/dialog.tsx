"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ReactNode, useState } from "react";
import { isAwaitingApproval } from "@/components/api/problem";
import { Button } from "./button";
import { Form, FormError, type FormValues } from "./form";
import { leave, useUnsaved } from "./unsaved";

interface DialogProps {
  title: string;
  description: ReactNode;
  wide?: boolean;
  /** For a long form: once it is changed, only its own Cancel closes it without asking. */
  guarded?: boolean;
  /** The button that opened it may go with the next update, and would take the focus with it. */
  outlivesOpener?: boolean;
  onClose: () => void;
  children?: ReactNode;
}

/** Open for as long as it is rendered. Holds a `DialogBody` and then a `DialogFooter`. */
export function Dialog({
  title,
  description,
  wide,
  guarded,
  outlivesOpener,
  onClose,
  children,
}: DialogProps) {
  const [opener] = useState(() => document.activeElement);
  const [isChanged, setChanged] = useState(false);
  const isUnsaved = guarded === true && isChanged;
  useUnsaved(isUnsaved);
  const returnFocus = () => {
    const canReturn = opener?.isConnected && !outlivesOpener;
    const target = canReturn ? opener : document.querySelector("[data-focus-home]");
    if (target instanceof HTMLElement) target.focus();
  };
  return (
    <Radix.Root open onOpenChange={() => (isUnsaved ? leave(onClose) : onClose())}>
      <Scrim>
        <Radix.Content
          onChange={() => setChanged(true)}
          onCloseAutoFocus={returnFocus}
          onInteractOutside={(event) => event.preventDefault()}
          className={clsx(
            "bg-surface relative flex max-h-full w-full flex-col rounded-xl border shadow-2xl outline-none",
            wide ? "max-w-4xl" : "max-w-lg",
          )}
        >
          <div className="px-5 pt-4 pr-12 pb-3 wrap-anywhere">
            <Radix.Title className="text-lg font-semibold">{title}</Radix.Title>
            <Radix.Description className="text-muted mt-0.5">{description}</Radix.Description>
          </div>
          {children}
          <Radix.Close
            aria-label="Dismiss"
            className="text-muted hover:bg-sunken absolute top-3.5 right-3.5 rounded-md p-1.5"
          >
            <X className="size-4" />
          </Radix.Close>
        </Radix.Content>
      </Scrim>
    </Radix.Root>
  );
}

/** Dims the page behind a `Radix.Content`. */
export function Scrim({ children }: { children: ReactNode }) {
  return (
    <Radix.Portal>
      {/* Radix.Overlay would add a style element, which the content security policy forbids. */}
      <div className="bg-scrim pointer-events-auto fixed inset-0 z-40 flex items-start justify-center p-3 sm:py-[8vh]">
        {children}
      </div>
    </Radix.Portal>
  );
}

export function DialogBody({ children }: { children: ReactNode }) {
  return (
    <div className="relative flex flex-col gap-4 overflow-y-auto px-5 pt-1 pb-5 *:shrink-0 empty:hidden">
      {children}
    </div>
  );
}

export function DialogFooter({ children }: { children: ReactNode }) {
  return (
    <div className="bg-canvas flex flex-wrap items-center justify-end gap-2 rounded-b-xl border-t px-5 py-3">
      {children}
    </div>
  );
}

interface FormDialogProps extends DialogProps {
  submit: string;
  /** For a question to which Cancel would be no clear answer. */
  decline?: string;
  danger?: boolean;
  unavailable?: string | null | false;
  mutation: { error: unknown; isPending: boolean };
  /** Another button, at the other end of the footer. */
  extra?: ReactNode;
  /** A field that stays in sight under a body that scrolls. */
  pinned?: ReactNode;
  onSubmit: (values: FormValues) => void;
}

/** A dialog around one mutation. Without fields it is a confirmation. */
export function FormDialog(props: FormDialogProps) {
  const { submit, decline, danger, unavailable, mutation, onSubmit, ...rest } = props;
  const { extra, pinned, children, ...dialog } = rest;
  const isHeld = isAwaitingApproval(mutation.error);
  const error = <FormError error={mutation.error} />;
  return (
    <Dialog {...dialog} guarded={dialog.guarded && !isHeld}>
      <Form error={mutation.error} onSubmit={onSubmit} className="flex min-h-0 flex-col">
        <DialogBody>
          {children}
          {!pinned && error}
        </DialogBody>
        {pinned && (
          <div className="space-y-3 border-t px-5 py-3">
            {pinned}
            {error}
          </div>
        )}
        <DialogFooter>
          {extra && <div className="mr-auto">{extra}</div>}
          <Button onClick={dialog.onClose}>{isHeld ? "Close" : (decline ?? "Cancel")}</Button>
          <Button
            type="submit"
            variant={danger ? "danger" : "primary"}
            busy={mutation.isPending}
            unavailable={isHeld ? "It is waiting for approval." : unavailable}
          >
            {submit}
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}

interface DialogButtonProps extends Omit<Parameters<typeof Button>[0], "onClick"> {
  dialog: (close: () => void) => ReactNode;
}

export function DialogButton({ dialog, ...button }: DialogButtonProps) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...button} aria-haspopup="dialog" onClick={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  );
}
