/** How data reaches a volume, and what that means for the copies made from it. */
import { sameData, tear, type Image } from "@/simulator/data/image";
import { isFailed } from "@/simulator/system";
import { otherSide, type Relationship, type Side, type Volume } from "./model";
import { isSecondary, unitOf } from "./views";

export const WRITE_BYTES = 65_536;

const sideIn = ({ master }: Relationship, volume: Volume): Side =>
  master === volume ? "master" : "aux";

export const isSecondaryVolume = (volume: Volume) =>
  volume.relationship !== undefined &&
  isSecondary(volume.relationship, sideIn(volume.relationship, volume));

export function whyUnwritable(volume: Volume): string | undefined {
  if (isFailed(volume.cluster.system)) return "its system has failed";
  if (isSecondaryVolume(volume)) return "it is the secondary of a relationship";
  if (volume.changeVolumeOf) return "it is a change volume";
  if (volume.offlineFor)
    return `it is the target of a FlashCopy mapping that is ${volume.offlineFor.status}`;
  return undefined;
}

/** A host or a FlashCopy changes `bytes` of a volume that is not a secondary. */
export function change(volume: Volume, image: Image, bytes: number) {
  store(volume, image, bytes);
  const { relationship } = volume;
  if (!relationship) return;
  if (relationship.state === "consistent_synchronized" && relationship.split)
    halt(unitOf(relationship));
  if (relationship.state === "consistent_synchronized") mirror(relationship, image);
  else fallBehind(relationship, sideIn(relationship, volume), bytes);
}

function store(volume: Volume, image: Image, bytes: number) {
  volume.image = image;
  for (const mapping of volume.mappings) {
    mapping.difference = Math.min(mapping.difference + bytes, volume.bytes);
  }
}

function fallBehind({ changed, master }: Relationship, side: Side, bytes: number) {
  changed[side] = Math.min(changed[side] + bytes, master.bytes);
}

function mirror(relationship: Relationship, image: Image) {
  if (relationship.copyType === "metro") deliver(relationship, image, WRITE_BYTES);
  else relationship.inFlight.push({ image, at: Date.now() });
}

export function deliver(relationship: Relationship, image: Image, bytes: number) {
  const secondary = relationship[otherSide(relationship.primary)];
  const arriving = relationship.isDiverged ? tear(image) : image;
  if (bytes > 0 || !sameData(secondary.image, arriving)) store(secondary, arriving, bytes);
}

/** Applies the Global Mirror writes that were made up to a time. */
export function land(relationship: Relationship, until = Infinity) {
  const due = relationship.inFlight.findLastIndex(({ at }) => at <= until) + 1;
  const newest = relationship.inFlight.splice(0, due).at(-1);
  if (newest) deliver(relationship, newest.image, due * WRITE_BYTES);
}

/** Takes what has changed so far as the work of one background copy, or one cycle. */
export function beginPass(relationship: Relationship) {
  abandonPass(relationship);
  const { changed, primary, master } = relationship;
  const bytes = Math.min(changed.master + changed.aux, master.bytes);
  relationship.changed = { master: 0, aux: 0 };
  relationship.pass = {
    image: relationship[primary].image,
    startedAt: Date.now(),
    bytes,
    left: bytes,
  };
  if (relationship.state === "inconsistent_copying" && bytes > 0) {
    deliver(relationship, tear(relationship[otherSide(primary)].image), 0);
  }
}

function abandonPass(relationship: Relationship) {
  const { pass, state, primary } = relationship;
  if (!pass) return;
  // A consistent secondary goes back to its last image, so what was sent is sent again.
  fallBehind(relationship, primary, state === "inconsistent_copying" ? pass.left : pass.bytes);
  relationship.pass = undefined;
}

/** Stops relationships at one instant. Writes in flight arrive, unless the link has gone. */
export function halt(members: Relationship[]) {
  for (const member of members) {
    const { state, split, inFlight } = member;
    if (split) fallBehind(member, member.primary, inFlight.splice(0).length * WRITE_BYTES);
    else land(member);
    abandonPass(member);
    if (state === "consistent_synchronized" && !split) member.frozenAt = Date.now();
    if (state === "inconsistent_copying") member.state = "inconsistent_stopped";
    else if (state.startsWith("consistent")) member.state = "consistent_stopped";
  }
}
