export const formatNumber = (amount: number) => amount.toLocaleString("en-US");

const BYTE_UNITS = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];

export function formatBytes(bytes: number): string {
  const power = Math.max(
    BYTE_UNITS.findLastIndex((_, index) => bytes >= 1024 ** index),
    0,
  );
  return `${formatNumber(Number((bytes / 1024 ** power).toFixed(1)))} ${BYTE_UNITS[power] ?? ""}`;
}

const TIME_UNITS = [
  ["d", 86_400],
  ["h", 3600],
  ["min", 60],
] as const;

/** In its largest whole unit, but never as a bare 1 that could hide almost as much again. */
export function formatDuration(seconds: number): string {
  const [unit, length] = TIME_UNITS.find(([, length]) => seconds >= 2 * length) ?? ["s", 1];
  return `${Math.floor(Math.max(seconds, 0) / length)} ${unit}`;
}

export const formatMilliseconds = (ms: number) =>
  ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;

export function formatAge(milliseconds: number): string {
  return milliseconds < 5000 ? "just now" : `${formatDuration(milliseconds / 1000)} ago`;
}

/** Local time as 2026-08-09 15:30:22, which reads the same in every country. */
export const formatTime = (at: number) => new Date(at).toLocaleString("sv-SE");
