import type { FastifyRequest } from "fastify";
import { ORDINARY_LIMIT, readLimited } from "@/server/api/http/body";
import { excerpt } from "@/server/domain/copy-sets/candidate";
import { serverMessages } from "@/server/domain/messages/server";
import type { Described } from "./route";

const FORM_TYPE = "application/x-www-form-urlencoded";
const UPLOAD_TYPE = "multipart/form-data";

const MOST_FIELDS = 50;

export const formTypeOf = ({ isUpload }: Described) => (isUpload ? UPLOAD_TYPE : FORM_TYPE);

/** Clients declare any type for a body that is empty, and some declare none for a form. */
async function entriesOf(route: Described, request: FastifyRequest) {
  const body = await readLimited(request, route.limit ?? ORDINARY_LIMIT);
  if (body.length === 0) return [];
  const { "content-type": type = FORM_TYPE } = request.headers;
  if (!type.toLowerCase().startsWith(formTypeOf(route))) {
    throw serverMessages.badRequest(`its Content-Type must be ${formTypeOf(route)}.`);
  }
  if (!route.isUpload) return pairsIn(body.toString());
  const upload = new Response(body, { headers: { "content-type": type } });
  return upload.formData().catch(() => {
    throw serverMessages.badRequest(`its body is not ${UPLOAD_TYPE}.`);
  });
}

function pairsIn(text: string) {
  if (text.split("&", MOST_FIELDS + 1).length <= MOST_FIELDS) return new URLSearchParams(text);
  throw serverMessages.badRequest(`it has more than ${MOST_FIELDS} fields.`);
}

/** What a request gives in its path, its query and its body. */
export async function readFields(route: Described, request: FastifyRequest) {
  const fields = new Map<string, unknown>(Object.entries(request.params as object));
  const query = pairsIn(request.url.replace(/^[^?]*/, ""));
  for (const [name, value] of [...query, ...(await entriesOf(route, request))]) {
    if (fields.has(name)) throw serverMessages.badRequest(`it gives ${excerpt(name)} twice.`);
    fields.set(name, value);
  }
  return Object.fromEntries(fields);
}
