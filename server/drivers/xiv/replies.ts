/** Reads XCLI's replies. */
import { StringDecoder } from "node:string_decoder";
import { setImmediate as nextTurn } from "node:timers/promises";
import { inflateSync } from "node:zlib";
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";
import { Fields, finder, unreadable } from "@/server/drivers/fields";
import { heed, type Objection } from "@/server/drivers/refusals";
import { REPLY_LIMITS, tooLong } from "@/server/drivers/reply-limits";
import { descend, DocumentReader, valueAt, type Element } from "./xml";

const LOGIN_CODES = /LOGIN|PASSWORD|^USER_NAME_DOES_NOT_EXIST$/;
/** The array itself does not know whether these were carried out. */
const UNSURE_CODES = /TIMEOUT|^PARTIAL_SUCCESS$|POSSIBLE/;
/** A long listing is parsed in pieces, so that it never holds up a freeze. */
const PIECE_BYTES = 2 ** 18;

const resultIn = (reply: Element) =>
  descend(reply, "administrator", "command") ??
  descend(reply, "command", "administrator", "command");

export const refusesLogin = (reply: Element) =>
  LOGIN_CODES.test(valueAt(resultIn(reply), "code") ?? "");

/** The array's words, which start with its code. */
export function objectionIn(command: string, reply: Element): Objection {
  const delivery = descend(reply, "aserver")?.attributes.status ?? "DELIVERY_SUCCESSFUL";
  if (delivery !== "DELIVERY_SUCCESSFUL") {
    throw new ArrayError("unknown", driverMessages.refused(delivery));
  }
  const result = resultIn(reply);
  const code = valueAt(result, "code");
  if (code === undefined) throw unreadable(command, "it holds no result");
  if (code === "SUCCESS") return null;
  const words = [code, valueAt(result, "status_str")].filter(Boolean).join(": ");
  if (UNSURE_CODES.test(code)) throw new ArrayError("unknown", driverMessages.refused(words));
  return words;
}

function inflated(command: string, base64: string) {
  try {
    return inflateSync(Buffer.from(base64, "base64"), { maxOutputLength: REPLY_LIMITS.bytes });
  } catch (error) {
    if (error instanceof RangeError) throw tooLong(command, "bytes");
    throw unreadable(command, "its compressed part is damaged");
  }
}

async function unpack(command: string, base64: string): Promise<Element> {
  const bytes = inflated(command, base64);
  const [decoder, reader] = [new StringDecoder(), new DocumentReader(command)];
  reader.write("<return>");
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    if (at > 0) await nextTurn();
    reader.write(decoder.write(bytes.subarray(at, at + PIECE_BYTES)));
  }
  const rows = reader.write("</return>");
  if (!rows) throw unreadable(command, "its compressed part is cut short");
  return rows;
}

export async function rowsOf(command: string, reply: Element): Promise<Fields[]> {
  heed(objectionIn(command, reply));
  const result = resultIn(reply);
  const packed = valueAt(result, "compressed_return");
  const rows = packed ? await unpack(command, packed) : descend(result, "return");
  // Rows mostly have the same fields, and so share the work of finding them.
  const finders = new Map<string, ReturnType<typeof finder>>();
  return (rows?.children ?? []).map((row) => {
    const cells = row.attributes.value === undefined ? row.children : [row];
    const names = [...cells.map(({ name }) => name), "id"];
    const values = [
      ...cells.map(({ attributes }) => attributes.value ?? ""),
      row.attributes.id ?? "",
    ];
    const shape = names.join();
    const find = finders.get(shape) ?? finder(names);
    finders.set(shape, find);
    return new Fields(command, find, values);
  });
}
