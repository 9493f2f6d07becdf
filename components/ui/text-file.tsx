import clsx from "clsx";
import { Copy, Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";
import { saveFile } from "./download";
import { Panel } from "./page";
import { toast, toastError } from "./toast";

interface TextFileProps {
  title: string;
  note?: string;
  fileName: string;
  text: string;
  /** For text that is to be passed on, not read. */
  short?: boolean;
  actions?: ReactNode;
}

/** Text that is meant for somewhere else, to copy or to download. */
export function TextFile({ title, note, fileName, text, short, actions }: TextFileProps) {
  async function copy() {
    await navigator.clipboard.writeText(text);
    toast({ tone: "info", text: `${title} was copied.` });
  }
  return (
    <Panel
      title={title}
      flush
      actions={
        <>
          <Button small icon={Copy} onClick={() => void copy().catch(toastError)}>
            Copy
          </Button>
          <Button small icon={Download} onClick={() => saveFile(fileName, text)}>
            Download
          </Button>
          {actions}
        </>
      }
    >
      {note && <p className="border-b px-4 py-2">{note}</p>}
      <pre
        tabIndex={0}
        className={clsx(
          "bg-canvas/60 overflow-auto px-4 py-3 font-mono text-xs -outline-offset-2 [font-variant-ligatures:none]",
          short ? "max-h-32" : "max-h-120",
        )}
      >
        {text}
      </pre>
    </Panel>
  );
}
