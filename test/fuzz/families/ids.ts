import assert from "node:assert/strict";
import { ZodError } from "zod";
import { poolsOf, selection } from "@/server/domain/copy-sets/match";
import { familyOf, parseContainerId, parseLssId, parseSystemId } from "@/server/domain/ids";
import { parseVolumeId, systemOf } from "@/server/domain/ids";
import { Refusal } from "@/server/domain/messages/message";
import { parseMachine, parsePathEnd, parsePort } from "@/server/domain/paths/ports";
import { bracketedName, parseVolume, systemOfReference } from "@/server/domain/volume-references";
import { finish } from "@/server/domain/work";
import { instanceOf, samplesOf } from "@/test/fuzz/trial";

class NotAnId extends Error {}

const isRefusal = instanceOf(NotAnId, Refusal, ZodError);

const IDS = [
  ...["DS8000:BOX:2107.AAA11", "storwize-v7000:cluster:South 1", "XIV:BOX:7800001"],
  ...["ESS:2105.12345:LSS:1F", "SVC:IOGROUP:NORTH:0", "XIV:POOL:7800001:1001"],
  ...["DS6000:1750.AAA11:VOL:10ff", "SVC:VOL:NORTH:7(db_data)", "XIV:VOL:7800001:db data"],
  ...["IBM.2107-75AAA11", "0x0230", "DS8000:2107.AAA11:LSS:10.0010"],
];

/** Whatever is taken is spelt one way, and belongs to a system. */
function readId(bytes: Buffer) {
  const text = bytes.toString();
  for (const parse of [parseSystemId, parseLssId, parseContainerId, parseVolumeId, parsePort]) {
    const id = parse(text);
    if (id) assert.equal(parse(id), id);
  }
  bracketedName(text);
  const [element, volume] = [parseContainerId(text), parseVolume(text)];
  const system =
    (element && systemOf(element)) ??
    (volume && systemOfReference(volume)) ??
    parseSystemId(text) ??
    parseMachine(text);
  if (system) assert(parseSystemId(system) === system && familyOf(system), system);
  else if (!parsePort(text) && !parsePathEnd(text)) throw new NotAnId();
}

function readRanges(bytes: Buffer) {
  const chosen = selection.parse({ H1: { system: IDS[0], ranges: bytes.toString() } });
  const [{ volumes }] = finish(poolsOf(chosen, ["H1"]));
  assert(volumes.slice(-3).every((id) => parseVolumeId(id) === id));
}

export const ids = () => [
  ...samplesOf({ name: "element IDs", read: readId, isRefusal }, IDS),
  // A few characters may name all 65,536 volumes.
  ...samplesOf({ name: "volume ranges", read: readRanges, isRefusal, extraMs: 200 }, [
    "1000-103F, 0x1100; 12 – 13",
  ]),
];
