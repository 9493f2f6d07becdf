/** Scenes on arrays that keep their own groups. */
import { changeOptions } from "@/server/domain/session-types/change-options";
import { subjectNamed } from "@/test/harness/subjects";
import { KEPT_SYSTEMS } from "@/test/support/estate";
import { withRig } from "./rig";
import { PREPARED } from "./scenes";

export const AVAILABLE = "Target Available, Normal, Yes";
export const [SVC_NORTH, SVC_SOUTH] = KEPT_SYSTEMS.svc.map(({ id }) => id);
export const [XIV_NORTH, XIV_SOUTH] = KEPT_SYSTEMS.xiv.map(({ id }) => id);

export function defined(name, use, { options = {}, change = (estate) => estate } = {}) {
  const { type, family, estate } = subjectNamed(name);
  return withRig({ estate: change(estate({})) }, async (rig) => {
    await rig.create(type.code, { family, options });
    rig.write("H1");
    await use(rig);
  });
}

export const prepared = (name, use, setting?) =>
  defined(
    name,
    async (rig) => {
      await rig.command("start_h1:h2");
      await rig.reach(PREPARED);
      await use(rig);
    },
    setting,
  );

export function setOptions(rig, changes) {
  const session = rig.session();
  const change = (config) => ({
    ...config,
    options: changeOptions(session.type, config.options, changes),
  });
  return rig.finish(rig.engine.configure(session, change, "tester"));
}

export const findings = (rig) =>
  rig
    .view()
    .findings.map(({ text }) => text)
    .join(" ");
export const lastWrite = (rig) => rig.sim.status({ objects: false }).lastWrite;
