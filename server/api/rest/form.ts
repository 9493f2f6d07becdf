import type { FastifyReply } from "fastify";
import { ORDINARY_LIMIT, readLimited } from "@/server/api/http/body";
import { excerpt } from "@/server/domain/copy-sets/candidate";
import { serverMessages } from "@/server/domain/messages/server";
import { finish } from "@/server/domain/work";
import { inSlices } from "@/server/services/in-slices";
import type { Described } from "./route";
import { readForm } from "./url-encoded";

const FORM_TYPE = "application/x-www-form-urlencoded";
const UPLOAD_TYPE = "multipart/form-data";

export const formTypeOf = ({ isUpload }: Described) => (isUpload ? UPLOAD_TYPE : FORM_TYPE);

/** Clients declare any type for a body that is empty, and some declare none for a form. */
async function entriesOf(route: Described, reply: FastifyReply) {
  const body = await readLimited(reply, route.limit ?? ORDINARY_LIMIT);
  if (body.length === 0) return [];
  const { "content-type": type = FORM_TYPE } = reply.request.headers;
  if (!type.toLowerCase().startsWith(formTypeOf(route))) {
    throw serverMessages.badRequest(`its Content-Type must be ${formTypeOf(route)}.`);
  }
  // A command that is small must not stand back for a freeze, as long work does.
  if (!route.isUpload) return route.limit ? inSlices(readForm(body)) : finish(readForm(body));
  const upload = new Response(body, { headers: { "content-type": type } });
  return upload.formData().catch(() => {
    throw serverMessages.badRequest(`its body is not ${UPLOAD_TYPE}.`);
  });
}

/** What a request gives in its path, its query and its body. */
export async function readFields(route: Described, reply: FastifyReply) {
  const { request } = reply;
  const fields = new Map<string, unknown>(Object.entries(request.params as object));
  const query = finish(readForm(Buffer.from(request.url.replace(/^[^?]*\??/, ""))));
  for (const [name, value] of [...query, ...(await entriesOf(route, reply))]) {
    if (fields.has(name)) throw serverMessages.badRequest(`it gives ${excerpt(name)} twice.`);
    fields.set(name, value);
  }
  return Object.fromEntries(fields);
}
