/** The tables of docs/limits.md, from the constants and schemas that hold the limits. */
import { z } from "zod";
import { MAX_TEXT_BYTES } from "@/cli/csmcli/files";
import { MAX_COMMAND_LENGTH } from "@/cli/csmcli/split-words";
import { REQUEST_LIMITS as REQUEST } from "@/server/api/http/limits";
import { MAX_TEXT_LENGTH } from "@/server/api/rest/python-list";
import { appRouter } from "@/server/api/trpc/router";
import { JSON_LIMITS } from "@/server/domain/bulk-input";
import { MAX_CERTIFICATE_FILE_BYTES, MAX_CERTIFICATES } from "@/server/domain/certificates/limits";
import { MAX_KEY_FILE_BYTES } from "@/server/domain/connections";
import { MAX_FILE_BYTES, MAX_LINE_LENGTH, MAX_ROWS } from "@/server/domain/csv/limits";
import { MAX_PAGE_ROWS } from "@/server/domain/paging";
import { MAX_PAIRING_FILE_KIB, MAX_PAIRINGS } from "@/server/domain/paths/pairings";
import { LIMITS as RUNBOOKS } from "@/server/domain/runbooks/steps";
import { MAX_GROUP_NAME_LENGTH, MAX_SESSION_NAME_LENGTH } from "@/server/domain/snapshots/names";
import { count, size } from "@/server/domain/words";
import { MAX_HELLO_BYTES, MAX_LINE_BYTES, MAX_LINE_VALUES } from "@/server/drivers/host/protocol";
import { REPLY_LIMITS as REPLY } from "@/server/drivers/reply-limits";
import { MAX_TOKENS } from "@/server/services/access/api-tokens";
import { SIGN_IN_LIMITS as SIGN_IN } from "@/server/services/access/throttle";
import { MAX_WAITING } from "@/server/services/approvals/gate";
import { MAX_ROUNDS } from "@/server/services/certificates/files/encryption";
import { SUBSCRIPTIONS } from "@/server/services/events/changes";
import { MOST_WEBHOOKS } from "@/server/services/runbooks/webhooks";
import { MAX_LINE_LENGTH as MAX_BACKUP_LINE } from "@/server/store/backup/format";

function* fieldsIn(schema, path: string) {
  if (typeof schema !== "object") return;
  yield [path, schema];
  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    yield* fieldsIn(field, `${path}.${name}`);
  }
  yield* fieldsIn(schema.items, `${path}[]`);
  yield* fieldsIn(schema.additionalProperties, `${path}.*`);
  for (const choice of schema.anyOf ?? schema.oneOf ?? []) yield* fieldsIn(choice, path);
}

/** Every field of every procedure's input, as its path and its JSON Schema. */
export const FIELDS = Object.entries(appRouter._def.procedures).flatMap(([path, { _def }]) =>
  _def.inputs.flatMap((input) => [
    ...fieldsIn(z.toJSONSchema(input, { io: "input", unrepresentable: "any" }), path),
  ]),
);

const figure = (amount: number) => amount.toLocaleString("en-US");

/** It fails unless the fields agree. */
function lengthOf(...paths: string[]) {
  const lengths = paths.map(
    (path) => FIELDS.find(([one, { maxLength }]) => one === path && maxLength)?.[1].maxLength,
  );
  if (new Set(lengths).size > 1 || !lengths[0]) throw new Error(`${paths} have ${lengths}.`);
  return figure(lengths[0]);
}

const table = (...rows: string[][]) =>
  rows
    .toSpliced(1, 0, Array(rows[0].length).fill("-"))
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");

const FILES = table(
  ["File", "Size", "Also"],
  [
    "Copy sets",
    size(MAX_FILE_BYTES),
    `${count(MAX_ROWS, "row")}, each of ${count(MAX_LINE_LENGTH, "character")}`,
  ],
  [
    "Port pairings",
    `${MAX_PAIRING_FILE_KIB} KiB`,
    `${count(MAX_PAIRINGS, "line")} besides comments`,
  ],
  [
    "Certificates, or a key store",
    size(MAX_CERTIFICATE_FILE_BYTES),
    `${count(MAX_CERTIFICATES, "certificate")}, and ${count(MAX_ROUNDS, "round")} of key derivation`,
  ],
  ["An SSH key", size(MAX_KEY_FILE_BYTES), ""],
  ["A runbook", size(RUNBOOKS.fileBytes), ""],
  [
    "A `csmcli` script or properties file",
    size(MAX_TEXT_BYTES),
    `${count(MAX_COMMAND_LENGTH, "character")} in a command`,
  ],
  ["A backup", "Any", `${size(MAX_BACKUP_LINE)} in a line`],
);

const REQUESTS = table(
  ["What", "Limit", "Past it"],
  ["A body", `${size(REQUEST.bodyBytes)}, and ${count(REQUEST.values, "JSON value")}`, "413"],
  [
    "A body for `copySets.*`",
    `That and a file in base64, and ${count(REQUEST.copySetValues, "JSON value")}`,
    "413",
  ],
  ["A body for `certificates.*`, or a REST upload", "An ordinary body and a file in base64", "413"],
  ["A REST body of copy sets", size(MAX_FILE_BYTES), "413"],
  [
    "Any JSON",
    `${count(JSON_LIMITS.depth, "level")}, and ${count(JSON_LIMITS.keys, "different key")}`,
    "413",
  ],
  [
    `Bodies over ${size(REQUEST.bodyBytes)} that are being answered`,
    `${size(REQUEST.largeBodiesBytes)} together`,
    "429",
  ],
  ["Copy sets in a request", figure(MAX_ROWS), "400"],
  ["Rows in a page of a list", figure(MAX_PAGE_ROWS), "400"],
  ["Calls in a tRPC batch", figure(REQUEST.batchCalls), "400"],
  ["Fields in a REST form", figure(REQUEST.formFields), "400"],
  ["An item of a REST list", count(MAX_TEXT_LENGTH, "character"), "400"],
  ["A value in a REST path", count(REQUEST.pathValueLength, "character"), "No route matches"],
  ["The time to send a request", count(REQUEST.arrivalMinutes, "minute"), "408"],
  [
    "Subscriptions, of which an open page has one",
    `${SUBSCRIPTIONS.each} for a sign-in or token, and ${figure(SUBSCRIPTIONS.inAll)} in all`,
    "IWNL5027E",
  ],
  ["A WebSocket message", size(REQUEST.socketMessageBytes), "The socket is closed"],
  [
    "Connections to a port from one address",
    figure(REQUEST.connectionsPerAddress),
    "It is closed, and logged",
  ],
);

const SIGNING_IN = table(
  [
    `Wrong passwords within ${SIGN_IN.windowMinutes} minutes`,
    "Refused for the rest of those minutes",
  ],
  [
    `${SIGN_IN.ofAccountAtAddress} for one account from one address`,
    "That account from that address",
  ],
  [`${SIGN_IN.ofAddress} from one address`, "That address"],
  [`${SIGN_IN.ofAccount} for one account`, "That account"],
);

const NAMES = table(
  ["Text", "Characters"],
  ["A session's name", lengthOf("sessions.create.name")],
  ["An XIV session's name", figure(MAX_SESSION_NAME_LENGTH)],
  ["A session's description", lengthOf("sessions.create.description")],
  ["A location", lengthOf("storage.connections.add.location")],
  ["A snapshot group's name", figure(MAX_GROUP_NAME_LENGTH)],
  ["A user's or group's name", lengthOf("access.users.create.name", "access.groups.create.name")],
  ["A password", lengthOf("access.users.create.password", "auth.signIn.password")],
  ["An API token's name", lengthOf("account.tokens.create.name")],
  ["A runbook's or schedule's name", lengthOf("runbooks.create.name", "schedules.create.name")],
  ["A runbook's description", lengthOf("runbooks.create.description")],
  [
    "An alert channel's or rule's name",
    lengthOf("alerts.channels.add.name", "alerts.rules.add.name"),
  ],
  ["A search", lengthOf("copySets.list.search")],
);

const STORED = table(
  ["What", "Limit"],
  ["Runbooks", figure(RUNBOOKS.runbooks)],
  ["A runbook", `${count(RUNBOOKS.stages, "stage")}, and ${count(RUNBOOKS.steps, "step")} in all`],
  ["A runbook's wait", count(RUNBOOKS.waitMinutes, "minute")],
  ["Schedules", figure(RUNBOOKS.schedules)],
  ["Webhooks for runbooks", figure(MOST_WEBHOOKS)],
  ["Port pairings", figure(MAX_PAIRINGS)],
  ["Trusted certificates", figure(MAX_CERTIFICATES)],
  ["A user's API tokens", figure(MAX_TOKENS)],
  ["A user's requests that wait for approval", figure(MAX_WAITING)],
);

const REPLIES = table(
  ["From", "Limit of one reply"],
  ["Any array", `${size(REPLY.bytes)} and ${count(REPLY.rows, "row")}, when unpacked too`],
  ["DS and SVC", `${count(REPLY.lineLength, "character")} in a line`],
  ["SVC", `${count(REPLY.values, "cell")} in a listing`],
  [
    "XIV",
    `${figure(REPLY.values / 2)} elements, ${REPLY.depth} levels, and ${REPLY.attributes} attributes in an element`,
  ],
  [
    "A host, or to one",
    `${size(MAX_LINE_BYTES)} and ${count(MAX_LINE_VALUES, "JSON value")}. An agent takes ${size(MAX_HELLO_BYTES)} before the sign-in`,
  ],
);

export const limitsManual = () =>
  [
    ...["## Files", FILES, "## Requests"],
    "A body that declares too great a length is refused unread, and only someone who is signed in may send a large one. Where the table has 400, a REST action answers 200 with an error message.",
    ...[REQUESTS, "## Signing in", SIGNING_IN],
    `Passwords are checked one at a time, and ${SIGN_IN.waiting} sign-ins from one address may wait for that.`,
    ...["## Names and texts", NAMES, "Every other text and list in a request has a limit too."],
    ...["## What can be stored", STORED, "## Replies"],
    "An array whose reply is malformed or passes a limit reads as silent, with that as the reason, and is asked again at its next poll. The other arrays, and their sessions, go on.",
    REPLIES,
  ].join("\n\n");
