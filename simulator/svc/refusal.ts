/** The number of each CMMVC error, and its text. Numbers from 9900 are invented. */
const ERRORS = {
  noObjectGiven: [5701, "No object ID was specified."],
  outOfRange: [5703, "A value is outside the permitted range."],
  missing: [5707, "Required parameters are missing."],
  unknownParameter: [5709, "A parameter is not supported."],
  exclusive: [5713, "Some parameters are mutually exclusive."],
  nameTooLong: [5738, "The name has too many characters."],
  badFilter: [5741, "The filter is not valid."],
  noSuchObject: [5753, "The specified object does not exist or is not a suitable candidate."],
  nothingToList: [5754, "The specified object does not exist, or its name is not valid."],
  volumeInUse: [5840, "The volume is in a FlashCopy mapping or a remote copy relationship."],
  flashGroupNotEmpty: [5895, "The FlashCopy consistency group contains mappings."],
  noFlashMemory: [5917, "There is no memory for the FlashCopy bitmap."],
  flashGroupNotIdle: [5920, "The mapping or its consistency group is not idle or stopped."],
  flashSizesDiffer: [5924, "The source and target volumes are of different sizes."],
  groupNotEmpty: [5938, "The consistency group contains relationships."],
  notStandAlone: [5951, "The object is in a consistency group."],
  sizesDiffer: [5954, "The master and auxiliary volumes are of different sizes."],
  tooManyRelationships: [5955, "The maximum number of relationships has been reached."],
  tooManyGroups: [5956, "The maximum number of consistency groups has been reached."],
  masterInUse: [5957, "The master volume is already in a relationship."],
  auxInUse: [5958, "The auxiliary volume is already in a relationship."],
  relationshipExists: [5959, "A relationship of this name exists on one of the systems."],
  groupExists: [5961, "A consistency group of this name exists on one of the systems."],
  noDirection: [5963, "No direction has been defined."],
  stateDiffers: [5968, "The states of the relationship and the consistency group do not match."],
  noRemoteMemory: [5970, "There is no memory for the remote copy bitmap."],
  groupEmpty: [5971, "The consistency group is empty."],
  groupNotSynchronized: [5973, "The consistency group is not synchronized."],
  offline: [5974, "A volume is offline."],
  groupNotConnected: [5975, "The systems of the consistency group are not connected."],
  groupState: [5977, "The operation is not valid in the current state of the consistency group."],
  notSynchronized: [5978, "The relationship is not synchronized."],
  notConnected: [5980, "The master and auxiliary systems are not connected."],
  relationshipState: [5982, "The operation is not valid in the current state of the relationship."],
  notAscii: [6017, "A parameter or argument contains characters that are not ASCII."],
  exists: [6035, "The object already exists."],
  unsupportedAction: [6051, "An unsupported action was selected."],
  notInGroup: [6065, "The object is not in a consistency group."],
  noAuthority: [6253, "The user's role is not authorized to submit the command."],
  sameVolume: [6303, "The source and target volumes are the same."],
  mappingExists: [6466, "An identical mapping already exists."],
  badName: [6527, "The name is not valid."],
  controlled: [7154, "The FlashCopy mapping is controlled by a remote copy relationship."],
  unsupportedCommand: [7205, "The command is not supported."],
  copyTypeDiffers: [9012, "The copy types of the relationship and the group do not match."],
  badValue: [9901, "A value is not valid for its parameter."],
  tooMany: [9902, "The maximum number of these objects has been reached."],
  systemsDiffer: [
    9903,
    "The relationship and the group have different master or auxiliary systems.",
  ],
  ioGroupsDiffer: [9904, "The volumes are in different I/O groups."],
  activeTarget: [9905, "The volume is the target of an active FlashCopy mapping."],
  activeSource: [
    9906,
    "The target is the source of an active mapping, and -restore was not given.",
  ],
  targetMirrored: [9907, "The target is a secondary, or is in a relationship that is running."],
  hasDependents: [9908, "Other copies depend on the target, and -force was not given."],
  notComplete: [9909, "A mapping can be split only when its progress is 100."],
  changeVolumesNeeded: [9910, "Cycling needs a change volume on each side."],
  badChangeVolume: [9911, "The volume cannot be, or cannot stop being, a change volume."],
  secondaryInconsistent: [9912, "The secondary is inconsistent, and -force was not given."],
  needsGlobal: [9913, "Only Global Mirror can cycle."],
  isChangeVolume: [9914, "The volume is a change volume."],
} as const;

export type ErrorName = keyof typeof ERRORS;

/** A command that is refused. The message is what goes to standard error. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}

export const cmmvc = (number: number, text: string) => new Refusal(`CMMVC${number}E ${text}`);

export function refuse(name: ErrorName, about?: string): never {
  const [number, text] = ERRORS[name];
  throw cmmvc(number, about === undefined ? text : `${text} [${about}]`);
}
