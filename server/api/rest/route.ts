/** What a route is. The server, the OpenAPI description and the manual are all made from these. */
import type { Readable } from "node:stream";
import { z } from "zod";
import type { BodyLimit } from "@/server/api/http/body";
import type { Permission } from "@/server/domain/access";
import type { Outcome, ServiceContext } from "@/server/services/context";

export const BASE_PATH = "/CSM/web";

type Method = "GET" | "PUT" | "POST" | "DELETE";
export type Address = `${Method} /${string}`;

export interface Download {
  name: string;
  content: Buffer | Readable;
}

/** What a route's `run` gives, for each kind of reply. */
interface Replies {
  /** The result object, with any `more` keys. */
  result: Outcome & { more?: object };
  list: readonly unknown[];
  object: object;
  file: Download;
}

interface Traits {
  summary: string;
  needs: Permission;
  /** A standby refuses what stores anything. Without this, every method but GET does. */
  stores?: boolean;
  /** Without it, the ordinary one. */
  limit?: BodyLimit;
  /** Its fields come as multipart/form-data. */
  isUpload?: boolean;
}

interface Definition<Fields extends z.ZodRawShape, Reply> extends Traits {
  /** From the path, the query and the form alike. Any other is refused. */
  fields?: Fields;
  run: (context: ServiceContext, input: z.output<z.ZodObject<Fields>>) => Reply | Promise<Reply>;
}

export type Described = Omit<Traits, "needs"> & {
  method: Method;
  /** With its parameters as {name}. */
  path: string;
  needs: Permission | "public";
  fields: z.ZodObject;
  reply: keyof Replies;
};

type RouteOf<Kind extends keyof Replies> = Described & {
  needs: Permission;
  reply: Kind;
  run: (context: ServiceContext, given: unknown) => Promise<Replies[Kind]>;
};

export type Route = { [Kind in keyof Replies]: RouteOf<Kind> }[keyof Replies];

export const onlyFields = <Fields extends z.ZodRawShape>(fields: Fields) =>
  z.strictObject(fields, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `This route takes only these fields: ${Object.keys(fields).join(", ") || "none"}.`
        : undefined,
  });

const replying =
  <Kind extends keyof Replies>(reply: Kind) =>
  <Fields extends z.ZodRawShape>(
    address: Address,
    { fields: shape, run, ...traits }: Definition<Fields, Replies[Kind]>,
  ): RouteOf<Kind> => {
    const [method, path] = address.split(" ") as [Method, string];
    const fields = onlyFields(shape ?? ({} as Fields));
    return {
      stores: method !== "GET",
      ...traits,
      method,
      path,
      fields,
      reply,
      run: async (context, given) => run(context, await fields.parseAsync(given)),
    };
  };

export const action = replying("result");
export const listing = replying("list");
export const reading = replying("object");
export const download = replying("file");

export const parametersOf = (path: string) =>
  [...path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) => name);
