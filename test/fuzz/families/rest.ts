import { Readable } from "node:stream";
import { ZodError } from "zod";
import { formTypeOf, readFields } from "@/server/api/rest/form";
import { ROUTES } from "@/server/api/rest/routes";
import { Refusal } from "@/server/domain/messages/message";
import { instanceOf } from "@/test/fuzz/trial";

const isRefusal = instanceOf(Refusal, ZodError);

const routeWith = (method: string, field: string) =>
  ROUTES.find((route) => route.method === method && field in route.fields.shape);

/** `encode` makes a body of what is damaged. */
function sample(name: string, route, params, valid: string, encode = (bytes: Buffer) => bytes) {
  const headers = route.isUpload ? { "content-type": `${formTypeOf(route)}; boundary=cut` } : {};
  async function read(bytes: Buffer) {
    const request = { headers, params, url: "/", raw: Readable.from([encode(bytes)]) };
    await route.fields.parseAsync(await readFields(route, { request }));
  }
  return { name, valid, read, isRefusal };
}

const asField = (name: string) => (bytes: Buffer) =>
  Buffer.from(new URLSearchParams({ [name]: bytes.toString() }).toString());

const TABLE = String.raw`[['DS8000:2107.AAA11:VOL:1000', "b\x41\u00e9"], (u'SVC:VOL:N:\'7', '\\',)]`;
const UPLOAD = [
  "--cut",
  'Content-Disposition: form-data; name="file"; filename="ca.pem"',
  "Content-Type: text/plain",
  ...["", "-----BEGIN CERTIFICATE-----", "--cut--", ""],
].join("\r\n");

export function rest() {
  const [adding, removing] = [routeWith("POST", "copysets"), routeWith("DELETE", "copysets")];
  const session = { name: "one" };
  const removal = { ...session, force: "True", soft: "false" };
  const form = new URLSearchParams({ copysets: TABLE, roleOrder: "['H1', 'h2']" }).toString();
  return [
    sample("tables", adding, session, TABLE, asField("copysets")),
    sample("lists", removing, removal, `['a', "b\\U0001F600",\n 'c']`, asField("copysets")),
    sample("forms", adding, session, form),
    sample(
      "loose lists",
      routeWith("PUT", "session_names"),
      {},
      "addresses=a@example.com,+b@example.com&alert_type=all&session_names=['one']",
    ),
    sample("uploads", routeWith("POST", "file"), {}, UPLOAD),
  ];
}
