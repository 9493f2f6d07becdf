import assert from "node:assert/strict";
import { readCopySetFile } from "@/server/domain/copy-sets/read-file";
import { Refusal } from "@/server/domain/messages/message";
import { readPairingFile, writePairingFile } from "@/server/domain/paths/pairing-file";
import { sessionType } from "@/server/domain/session-types/catalog";
import { finish } from "@/server/domain/work";
import { instanceOf, samplesOf } from "@/test/fuzz/trial";

const isRefusal = instanceOf(Refusal);

const COPY_SETS = `#Session1,,
#Metro Mirror Failover/Failback

H1,H2,Note
DS8000:2107.AAA11:VOL:1000,DS8000:2107.BBB21:VOL:1000,first
"DS8000:2107.AAA11:VOL:1001","DS8000:2107.BBB21:VOL:1001(db)","two
lines, ""quoted"""
="SVC:VOL:NORTH:db data",'XIV:VOL:7800001:100001 # why
`;

const PAIRINGS = `# Two systems, and their ports
2107.AAA11:2107.BBB21,0x0010:0x0110,0x0230:0x0330
"DS8000:BOX:2107.AAA11:IBM.2107-75DDD41";I0011 : I0111 # far
`;

const asSaved = (text: string) => [
  text,
  `sep=;\r\n${text.replaceAll(",", ";").replaceAll("\n", "\r\n")}`,
  Buffer.from(`\uFEFF${text.replaceAll(",", "\t")}`, "utf16le"),
];

function readCopySets(bytes: Buffer) {
  const { candidates } = finish(readCopySetFile(bytes, sessionType("mmfofb")));
  assert(candidates.every(({ line }, at) => line > (candidates[at - 1]?.line ?? 0)));
}

const pairingsIn = (bytes: Buffer) =>
  finish(readPairingFile(bytes)).flatMap(({ pairing }) => pairing ?? []);

function readPairings(bytes: Buffer) {
  const pairings = pairingsIn(bytes);
  if (pairings.length === 0) return;
  assert.deepEqual(pairingsIn(Buffer.from(writePairingFile(pairings))), pairings);
}

export const csv = () => [
  ...samplesOf({ name: "copy sets", read: readCopySets, isRefusal }, asSaved(COPY_SETS)),
  ...samplesOf({ name: "port pairings", read: readPairings, isRefusal }, asSaved(PAIRINGS)),
];
