import { z } from "zod";
import { version } from "@/package.json";
import { formTypeOf } from "./form";
import { resultShape } from "./result";
import { BASE_PATH, parametersOf, type Described } from "./route";

const RESULT = { "application/json": { schema: { $ref: "#/components/schemas/Result" } } };

const REPLIES = {
  result: { description: "The result. A `msg` that ends in E is a refusal.", content: RESULT },
  list: {
    description: "Every row.",
    content: { "application/json": { schema: { type: "array" } } },
  },
  object: {
    description: "The object.",
    content: { "application/json": { schema: { type: "object" } } },
  },
  file: { description: "The file.", content: { "application/octet-stream": {} } },
};

/** The fields of a route that are not in its path, as a JSON schema. */
export function formOf({ path, fields }: Described) {
  const { properties = {}, required = [] } = z.toJSONSchema(fields, { io: "input" });
  const isSent = (name: string) => !parametersOf(path).includes(name);
  return {
    all: properties,
    sent: Object.keys(properties).filter(isSent),
    required: required.filter(isSent),
  };
}

function operationOf(route: Described) {
  const { method, path, summary, needs, reply } = route;
  const { all, sent, required } = formOf(route);
  const parameter = (name: string, place: "path" | "query") => {
    return {
      name,
      in: place,
      required: place === "path" || required.includes(name),
      schema: all[name],
    };
  };
  const [query, body] = method === "GET" ? [sent, []] : [[], sent];
  const properties = Object.fromEntries(body.map((name) => [name, all[name]]));
  const schema = { type: "object", properties, required, additionalProperties: false };
  return {
    operationId: `${method}${path}`.toLowerCase().replace(/\W+/g, "_").replace(/_$/, ""),
    summary,
    "x-permission": needs,
    ...(needs === "public" && { security: [] }),
    parameters: [
      ...parametersOf(path).map((name) => parameter(name, "path")),
      ...query.map((name) => parameter(name, "query")),
    ],
    ...(body.length > 0 && {
      requestBody: { required: required.length > 0, content: { [formTypeOf(route)]: { schema } } },
    }),
    responses: {
      200: REPLIES[reply],
      401: { description: "Not signed in. Nothing was done.", content: RESULT },
      default: { description: "A refusal.", content: RESULT },
    },
  };
}

export function openApiOf(routes: readonly Described[]) {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(route);
  }
  return {
    openapi: "3.1.0",
    info: { title: "Lockstep's CSM REST API", version },
    servers: [{ url: BASE_PATH }],
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: "apiKey", in: "header", name: "X-Auth-Token" } },
      schemas: { Result: z.toJSONSchema(resultShape) },
    },
  };
}
