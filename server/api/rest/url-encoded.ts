/** Forms, read as URLSearchParams reads them. That cannot pause, and a form may have megabytes. */
import { REQUEST_LIMITS } from "@/server/api/http/limits";
import { serverMessages } from "@/server/domain/messages/server";
import type { Work } from "@/server/domain/work";

const [PERCENT, PLUS, SPACE] = Buffer.from("%+ ");
const BYTES_PER_PAUSE = 2 ** 15;
/** By character code. NaN for what is no hexadecimal digit. */
const DIGITS = Array.from({ length: 256 }, (_, code) => parseInt(String.fromCharCode(code), 16));

function* decode(bytes: Buffer): Work<string> {
  const plain = Buffer.allocUnsafe(bytes.length);
  const digit = (at: number) => DIGITS[bytes[at] ?? 0] ?? NaN;
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === PERCENT ? digit(at + 1) * 16 + digit(at + 2) : NaN;
    if (Number.isNaN(escaped)) plain[length] = (bytes[at] === PLUS ? SPACE : bytes[at]) ?? 0;
    else [plain[length], at] = [escaped, at + 2];
    if (++length % BYTES_PER_PAUSE === 0) yield;
  }
  return plain.toString("utf8", 0, length);
}

function cut(bytes: Buffer, mark: string): [Buffer, Buffer] {
  const at = bytes.indexOf(mark);
  return at < 0 ? [bytes, Buffer.alloc(0)] : [bytes.subarray(0, at), bytes.subarray(at + 1)];
}

export function* readForm(bytes: Buffer): Work<[string, string][]> {
  const { formFields } = REQUEST_LIMITS;
  const pairs: [string, string][] = [];
  for (let fields = 1, rest = bytes, field; rest.length > 0; fields++) {
    if (fields > formFields)
      throw serverMessages.badRequest(`it has more than ${formFields} fields.`);
    [field, rest] = cut(rest, "&");
    const [name, value] = cut(field, "=");
    if (field.length > 0) pairs.push([yield* decode(name), yield* decode(value)]);
  }
  return pairs;
}
