"use client";

import { Copy } from "lucide-react";
import { useCallback, useState } from "react";
import { Button } from "@/components/ui/button";
import { type FormValues, valuesOf } from "@/components/ui/form";
import { toast, toastError } from "@/components/ui/toast";

/** What a dialog does, as the command that does the same. */
export function CsmcliLine({ line }: { line: string }) {
  const text = `csmcli ${line}`;
  async function copy() {
    await navigator.clipboard.writeText(text);
    toast({ tone: "info", text: "The command was copied." });
  }
  return (
    <div className="bg-canvas/60 flex items-center gap-2 rounded-md border py-1 pr-1 pl-3">
      <code className="text-muted grow font-mono text-xs wrap-anywhere [font-variant-ligatures:none]">
        {text}
      </code>
      <Button
        small
        variant="quiet"
        icon={Copy}
        aria-label="Copy the csmcli command"
        onClick={() => void copy().catch(toastError)}
      >
        Copy
      </Button>
    </div>
  );
}

/** The same, following the fields of the form that it is in. */
export function FormCsmcliLine({ lineOf }: { lineOf: (values: FormValues) => string }) {
  const [values, setValues] = useState<FormValues>();
  const follow = useCallback((element: HTMLElement | null) => {
    const form = element?.closest("form");
    if (!form) return undefined;
    const read = () => setValues(valuesOf(form));
    read();
    // After React's own listener, since an earlier render would reset a controlled field.
    window.addEventListener("input", read);
    return () => window.removeEventListener("input", read);
  }, []);
  return <div ref={follow}>{values && <CsmcliLine line={lineOf(values)} />}</div>;
}
