import type { Lane } from "@/server/drivers/lane";
import type { Link, OpenLink } from "@/server/drivers/link";

/** Text, or its pieces of whole lines. Joining those of a full array would double its 14 MB. */
export type Printed = string | string[];

export const piecesOf = (printed: Printed) => (typeof printed === "string" ? [printed] : printed);

/** A DS CLI session takes a line, and answers with what it prints. */
export type Shell = Link<string, Printed>;
export type OpenShell = OpenLink<string, Printed>;
export type ShellLane = Lane<string, Printed>;
