import { deflateSync } from "node:zlib";
import type { Reply } from "@/simulator/system";
import type { Listing, Row } from "@/simulator/xiv/commands/command";
import type { Refusal } from "@/simulator/xiv/refusal";
import type { Request } from "./request";

const COMPRESS_ABOVE_BYTES = 8192;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Everything goes out as ASCII, which is all that IBM's client can uncompress. */
const escape = (text: string) =>
  text.replace(/[&<>"]|[^ -~]/gu, (one) => ENTITIES[one] ?? `&#${one.codePointAt(0)};`);

function field(name: string, value: Row[string]) {
  if (typeof value === "boolean") return `<${name} value="${value ? "yes" : "no"}"/>`;
  return `<${name} value="${typeof value === "string" ? escape(value) : (value ?? "")}"/>`;
}

function rowsOf({ tag, rows }: Listing, { options }: Request) {
  let xml = "";
  for (const row of rows) {
    xml += row.id === undefined ? `<${tag}>` : `<${tag} id="${row.id}">`;
    for (const name in row) xml += field(name, row[name]);
    xml += `</${tag}>\n`;
  }
  if (options["compress-output"] !== "base64" || xml.length <= COMPRESS_ABOVE_BYTES) {
    return `<return>\n${xml}</return>`;
  }
  return field("compressed_return", deflateSync(xml, { level: 1 }).toString("base64"));
}

const envelope = ({ id }: Request, body: string, delivery: string) =>
  `<command id="${escape(id)}">\n${body}<aserver status="${delivery}"/>\n</command>`;

function result(request: Request, code: string, status: number, text: string, rows = ""): Reply {
  const fields = field("code", code) + field("status", status) + field("status_str", text);
  const body = `<administrator><command>${fields}${rows}</command></administrator>\n`;
  return { text: envelope(request, body, "DELIVERY_SUCCESSFUL"), exitCode: status };
}

export const success = (request: Request, listing: Listing | undefined) =>
  result(
    request,
    "SUCCESS",
    0,
    "Command completed successfully",
    listing && rowsOf(listing, request),
  );

export const failure = (request: Request, { code, status, message }: Refusal) =>
  result(request, code, status, message);

export const undelivered = (request: Request, delivery: string): Reply => ({
  text: envelope(request, "", delivery),
  exitCode: 1,
});
