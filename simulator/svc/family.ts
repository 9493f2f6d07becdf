import type { Image } from "@/simulator/data/image";
import type { Family, FamilyKind, SignIn, Surroundings } from "@/simulator/family";
import type { System } from "@/simulator/system";
import { copyRelationships } from "./copier";
import { change, whyUnwritable, WRITE_BYTES } from "./data-flow";
import { describeObjects } from "./describe";
import { MODELS, svcSystemSchema, type SvcEntry } from "./estate";
import { newHostKey } from "./host-key";
import { buildClusters, identify } from "./inventory";
import { watchLinks } from "./links";
import { copyMappings } from "./mappings";
import type { Svc, SvcState } from "./model";
import { lookUp } from "./names";
import { commandOf, COMMANDS, runLine } from "./shell/shell";

/** SAN Volume Controller and Storwize. */
export const SVC: FamilyKind<SvcEntry, SvcState, SvcFamily> = {
  types: Object.keys(MODELS),
  schema: svcSystemSchema,
  addresses: 1,
  identify,
  newIdentity: newHostKey,
  build: buildClusters,
  start: (state, surroundings) => new SvcFamily(state, surroundings),
};

class SvcFamily implements Family {
  readonly model: Svc;
  readonly commandOf = commandOf;
  readonly signIn: SignIn = {
    per: "connection",
    sessionLimit: (system) => this.clusterOf(system).limits.sessions,
    refusal: () => "Permission denied.",
  };

  constructor(state: SvcState, world: Surroundings) {
    // Not enumerable, so that saving the state leaves it out.
    this.model = Object.defineProperty(state, "world", { value: world }) as Svc;
  }

  get fullCopies() {
    return this.model.fullCopies;
  }

  find(id: string) {
    const volume = this.volumeOf(id);
    if (!volume) return undefined;
    const { elementId, cluster, image } = volume;
    return { id: elementId, system: cluster.system, image, unwritable: whyUnwritable(volume) };
  }

  write(id: string, image: Image) {
    const volume = this.volumeOf(id);
    if (!volume) return { refused: "it does not exist" };
    const refused = whyUnwritable(volume);
    if (refused) return { refused };
    watchLinks(this.model);
    change(volume, image, WRITE_BYTES);
    return "written";
  }

  openShell(system: System) {
    return { run: (line: string) => runLine(this.model, this.clusterOf(system), line) };
  }

  hasCommand(name: string) {
    return COMMANDS.has(name);
  }

  tick(seconds: number) {
    watchLinks(this.model);
    copyRelationships(this.model, seconds);
    copyMappings(this.model, seconds);
  }

  /** The systems keep their state through a power loss, and take up their links again. */
  powerOn() {
    watchLinks(this.model);
  }

  clear() {
    this.model.relationships.clear();
    for (const cluster of this.model.clusters.values()) {
      const { relationships, groups, mappings, flashGroups, stopped } = cluster;
      for (const objects of [relationships, groups, mappings, flashGroups, stopped])
        objects.clear();
      for (const volume of cluster.volumes.values()) {
        volume.relationship = volume.changeVolumeOf = volume.offlineFor = undefined;
        volume.mappings = [];
      }
    }
  }

  describe(withObjects: boolean) {
    watchLinks(this.model);
    return { svc: describeObjects(withObjects ? [...this.model.clusters.values()] : []) };
  }

  private clusterOf(system: System) {
    const cluster = this.model.clusters.get(system.id);
    if (!cluster) throw new Error(`${system.id} is not an SVC or Storwize system.`);
    return cluster;
  }

  private volumeOf(id: string) {
    const [, type, name, key = ""] = /^([^:]+):VOL:([^:]+):(.+)$/i.exec(id) ?? [];
    if (!type || !name) return undefined;
    const cluster = this.model.clusters.get(`${type}:CLUSTER:${name}`.toUpperCase());
    return cluster && lookUp(cluster.volumes, key);
  }
}
