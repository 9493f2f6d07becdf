/** The tables of docs/rest.md. */
import { table } from "@/server/domain/markdown";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { sessionType } from "@/server/domain/session-types/catalog";
import { formOf } from "./openapi";
import type { Described } from "./route";
import { SECTIONS } from "./routes";
import { roleOrderOf, TYPE_CODES } from "./session-types";
import { SIGN_IN } from "./sign-in";

const LEAST_ROLE = {
  public: "",
  view: ROLE_NAMES.monitor,
  operate: ROLE_NAMES.operator,
  administer: ROLE_NAMES.admin,
};

function rowOf(route: Described) {
  const { method, path, needs, reply, summary } = route;
  const { sent, required } = formOf(route);
  const fields = sent.map((name) => (required.includes(name) ? `\`${name}\`` : `[\`${name}\`]`));
  return [`\`${method} ${path}\``, fields.join(", "), LEAST_ROLE[needs], reply, summary];
}

export function manual(): string {
  const types = Object.entries(TYPE_CODES).map(([shortname, code]) => {
    const type = sessionType(code);
    return [`\`${shortname}\``, `\`${code}\``, type.name, roleOrderOf(type).join(", ")];
  });
  return [
    "## Session types",
    table(["`type`", "In csmcli", "Name", "Order of roles"], types),
    "## Routes",
    "Paths follow `/CSM/web`. A field in brackets is optional.",
    ...Object.entries<Described[]>({ "Signing in": [SIGN_IN], ...SECTIONS }).flatMap(
      ([title, routes]) => [
        `### ${title}`,
        table(["Route", "Fields", "Least role", "Reply", "Does"], routes.map(rowOf)),
      ],
    ),
  ].join("\n\n");
}
