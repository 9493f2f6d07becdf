import { message, Refusal, refusal } from "./message";

export const standbyMessages = {
  paired: message(
    "IWNR3020I",
    (standby: string) =>
      `${standby} is now the standby server, and has been given the key to the stored credentials.`,
  ),
  shown: message("IWNR3048I", () => "The status of the management servers was read."),
  reconnected: message("IWNR3052I", (other: string) => `This server is in touch with ${other}.`),
  tookOver: message("IWNR3063I", () => "This server has taken over, and is the active one."),
  /** @remedy If that was not planned, find out what became of the other server. */
  becameActive: message(
    "IWNL6501W",
    (server: string, epoch: number) => `${server} has become the active server, at epoch ${epoch}.`,
  ),
  /**
   * @remedy Use the other server. If that was not planned, check this one's link to the database.
   */
  stoodDown: message(
    "IWNL6502W",
    (server: string) => `${server} no longer has the lease, and has become a standby.`,
  ),
  removed: message(
    "IWNL6503I",
    (server: string) =>
      `${server} is no longer one of the management servers. Its data folder still holds the key to the stored credentials.`,
  ),
  /** @remedy Start the standby or repair its link, and run hareconnect. */
  partnerLost: message("IWNL6504W", (problem: string) => `The standby server is lost. ${problem}`),
  partnerBack: message(
    "IWNL6505I",
    (server: string) => `The standby server ${server} is synchronized.`,
  ),
  routeMoved: message(
    "IWNL6506W",
    (session: string, stored: string, found: string) =>
      `Session ${session} was stored as "${stored}", but its arrays show "${found}", and it has been moved there. If it should be copying and is not Prepared, give Start again.`,
  ),
  standingBy: message(
    "IWNL6507I",
    (fingerprint: string) => `This server is a standby. Its fingerprint is ${fingerprint}`,
  ),
  activeLost: message(
    "IWNL6508E",
    (active: string) =>
      `The active server ${active} is not heard, and this standby cannot take over by itself. Until a server is active, nothing freezes a mirror that fails. Start that server again, or run hatakeover on this one.`,
  ),

  needsPostgres: refusal(
    "IWNL6520E",
    "invalid",
    () =>
      "A standby server needs PostgreSQL, and this server's database is SQLite. To move, make a backup with mkbackup, set LOCKSTEP_DATABASE_URL, and restore it with lockstep restore. docs/standby.md has the steps.",
  ),
  readOnly: refusal(
    "IWNL6521E",
    "conflict",
    () =>
      "This server is a standby, which changes nothing. Use the active server, or take over with hatakeover.",
  ),
  leaseLost: refusal(
    "IWNL6522E",
    "conflict",
    () =>
      "This server has lost its lease, so it starts no further step. If another server has taken over, see there how the command ended.",
  ),
  /** @remedy Bring the database back, or free some space on its disk. */
  leaseUnsure: refusal(
    "IWNL6536E",
    "unavailable",
    () =>
      "This server cannot renew its lease, since the database is full or is not answering. Until it can, it starts no step but a freeze.",
  ),
  alreadyActive: refusal(
    "IWNL6523E",
    "invalid",
    () => "This server is the active one. Give the command on the standby.",
  ),
  notPaired: refusal(
    "IWNL6524E",
    "conflict",
    () =>
      "This server has not been paired, so it lacks the key to the stored credentials. Run setstdby on the active server or, if that is gone for good, rmactive here.",
  ),
  superseded: refusal(
    "IWNL6525E",
    "conflict",
    () =>
      "The other server has promoted its replica, so this server's database is an old copy. Rebuild it as a replica of the other's.",
  ),
  /** @remedy Check the address and port, and that the server runs. */
  unreachable: refusal(
    "IWNL6526E",
    "failed",
    (server: string, cause: string) => `The management server ${server} did not answer: ${cause}`,
  ),
  notOurStandby: refusal(
    "IWNL6527E",
    "conflict",
    (server: string) =>
      `${server} is not waiting to be this server's standby. Start it with a data folder of its own, and with LOCKSTEP_DATABASE_URL naming this server's database or a replica of it.`,
  ),
  /** @remedy Compare it with the one that the standby printed when it started. */
  wrongFingerprint: refusal(
    "IWNL6528E",
    "conflict",
    (server: string, shown: string) =>
      `${server} has the fingerprint ${shown}, which is not the one that was confirmed. It was not given the key.`,
  ),
  /** @remedy Give that address. */
  noSuchServer: refusal(
    "IWNL6529E",
    "not-found",
    (server: string) => `The other management server is not ${server}. lshaservers lists it.`,
  ),
  /** @remedy Pair it first, if a standby is wanted. */
  noPartner: refusal(
    "IWNL6530E",
    "conflict",
    () => "This server is not paired with another. setstdby pairs it.",
  ),
  activeIsAlive: refusal(
    "IWNL6531E",
    "conflict",
    () => "The active server is still running. Use hatakeover, and then rmstdby.",
  ),
  leaseInForce: refusal(
    "IWNL6537E",
    "conflict",
    (seconds: number) =>
      `The active server renewed its lease within the last ${seconds} s. If it has stopped, try again after that time.`,
  ),
  /** @remedy Put right the cause, and run hatakeover again. */
  takeoverFailed: refusal(
    "IWNL6532E",
    "failed",
    (cause: string) => `This server could not take over: ${cause}.`,
  ),
  /** @remedy Pair the two servers again with setstdby. */
  notFromPartner: refusal(
    "IWNL6533E",
    "invalid",
    () => "The message is not from this server's partner.",
  ),
  /**
   * @cause The other management server could not be reached, or is not in step. The message says
   * why.
   * @remedy Put that right. The servers keep trying by themselves.
   */
  notReconnected: refusal("IWNL6535E", "failed", (problem: string) => problem),
  /** @remedy Wait until the arrays have been read, or restore the connection to them. */
  unverified: refusal(
    "IWNL6534E",
    "conflict",
    (command: string, session: string, reason: string) =>
      `${command} cannot run in session ${session}. ${reason}`,
  ),
};

export const isLeaseUnsure = (error: unknown) =>
  error instanceof Refusal && error.id === standbyMessages.leaseUnsure().id;

/** Or may be, for all that this server can tell. */
export const isLeaseLost = (error: unknown) =>
  isLeaseUnsure(error) || (error instanceof Refusal && error.id === standbyMessages.leaseLost().id);
