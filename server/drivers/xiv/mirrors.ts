/** Changes to one mirror, of a volume or of a group. Each does no harm twice. */
import type { MirrorUnit, Pace } from "@/server/domain/kept-groups";
import type { Fields } from "@/server/drivers/fields";
import { isRefusal, type Objection } from "@/server/drivers/refusals";
import { isMaster, scopeOf } from "./mirror-rows";
import type { Arguments } from "./request";
import type { Xcli } from "./xcli";

export type Mirrored = Pick<MirrorUnit, "scope" | "name">;

export const naming = ({ scope, name }: Mirrored) =>
  scope === "group" ? { cg: name } : { vol: name };

export class Mirrors {
  constructor(private readonly xcli: Xcli) {}

  /** Undefined if there is none, for which an array gives either no row or a refusal. */
  async find(unit: Mirrored): Promise<Fields | undefined> {
    const rows = await this.xcli.list("mirror_list", naming(unit)).catch((error: unknown) => {
      if (isRefusal(error)) return this.xcli.list("mirror_list");
      throw error;
    });
    return rows.find(
      (row) => scopeOf(row) === unit.scope && row.text("local_peer_name") === unit.name,
    );
  }

  activate(unit: Mirrored) {
    return this.#change("mirror_activate", unit, {}, (row) => isRunning(row) === true);
  }

  deactivate(unit: Mirrored) {
    return this.#change("mirror_deactivate", unit, {}, (row) => isRunning(row) === false);
  }

  /** Without `new_role` the command would toggle. */
  takeRole(unit: Mirrored, role: "Master" | "Slave") {
    const hasRole = (row?: Fields) => !!row && isMaster(row) === (role === "Master");
    return this.#change("mirror_change_role", unit, { new_role: role }, hasRole);
  }

  /** A slave can clear only its own record. */
  async delete(unit: Mirrored, role: MirrorUnit["role"]): Promise<Objection> {
    const isGone = (row?: Fields) => !row;
    if (role === "target")
      return this.#change("mirror_delete", unit, { force_on_slave: "yes" }, isGone);
    await this.xcli.change("mirror_deactivate", naming(unit));
    return this.#change("mirror_delete", unit, {}, isGone);
  }

  /** The RPO must exceed the interval after each of the two commands. */
  async setPace(unit: Mirrored, now: Pace | null, pace: Pace, schedule: string) {
    const changes: [string, Arguments][] = [];
    if (now?.rpoSeconds !== pace.rpoSeconds)
      changes.push(["mirror_change_rpo", { rpo: pace.rpoSeconds }]);
    if (now?.intervalSeconds !== pace.intervalSeconds)
      changes.push(["mirror_change_schedule", { schedule }]);
    if (pace.rpoSeconds < (now?.rpoSeconds ?? 0)) changes.reverse();
    for (const [name, given] of changes) {
      const objection = await this.xcli.change(name, { ...naming(unit), ...given });
      if (objection !== null) return objection;
    }
    return null;
  }

  /** A refusal is judged by the state that follows, not by its code. */
  async #change(name: string, unit: Mirrored, given: Arguments, isDone: (row?: Fields) => boolean) {
    const objection = await this.xcli.change(name, { ...naming(unit), ...given });
    return objection !== null && isDone(await this.find(unit)) ? null : objection;
  }
}

/** Only a master knows. */
const isRunning = (row?: Fields) => (row && isMaster(row) ? row.isOn("active") : undefined);
