"use client";

import { useNow } from "./clock";
import { formatAge, formatTime } from "./format";

export function Ago({ at }: { at: number }) {
  return (
    <time
      dateTime={new Date(at).toISOString()}
      title={formatTime(at)}
      className="whitespace-nowrap tabular-nums"
    >
      {formatAge(useNow() - at)}
    </time>
  );
}

export function Time({ at }: { at: number }) {
  const iso = new Date(at).toISOString();
  return (
    <time dateTime={iso} title={iso} className="whitespace-nowrap tabular-nums">
      {formatTime(at)}
    </time>
  );
}
