"use client";

import { Check, Copy } from "lucide-react";
import { useState } from "react";
import type { VolumeNames } from "@/server/domain/volume-references";
import { toastError } from "./toast";

const COPIED_MS = 1500;

/** An element ID with its last part, which tells it from its neighbours, in stronger type. */
export function IdText({ id }: { id: string }) {
  const tail = id.lastIndexOf(":") + 1;
  return (
    <span className="text-muted font-mono text-xs leading-5 whitespace-nowrap">
      {id.slice(0, tail)}
      <span className="text-ink font-medium">{id.slice(tail)}</span>
    </span>
  );
}

/** Beside the ID of a volume that goes by name. */
export function VolumeName({ name }: { name: string | undefined }) {
  return name && <span className="leading-5 font-medium wrap-anywhere">{name}</span>;
}

export function VolumeLabel({ id, names }: { id: string; names: VolumeNames | undefined }) {
  return (
    <span className="inline-flex flex-wrap gap-x-4 align-top">
      <CopyableId id={id} />
      <VolumeName name={names?.[id]} />
    </span>
  );
}

export function CopyableId({ id }: { id: string }) {
  const [copied, setCopied] = useState(false);
  const Icon = copied ? Check : Copy;
  async function copy() {
    await navigator.clipboard.writeText(id);
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  }
  return (
    <span className="group/id inline-flex items-center align-top">
      <IdText id={id} />
      <button
        type="button"
        aria-label={copied ? "Copied" : `Copy ${id}`}
        onClick={() => void copy().catch(toastError)}
        className="text-muted hover:text-ink -my-0.5 -mr-3 rounded p-1.5 opacity-0 -outline-offset-2 group-hover/id:opacity-100 focus-visible:opacity-100 pointer-coarse:opacity-100"
      >
        <Icon className="size-3" />
      </button>
    </span>
  );
}
