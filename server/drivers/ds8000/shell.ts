import type { Lane } from "@/server/drivers/lane";
import type { Link, OpenLink } from "@/server/drivers/link";

/** A DS CLI session takes a line, and answers with text. */
export type Shell = Link<string, string>;
export type OpenShell = OpenLink<string, string>;
export type ShellLane = Lane<string, string>;
