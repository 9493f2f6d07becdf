import { z } from "zod";
import { approvalMessages as says } from "@/server/domain/messages/approvals";
import { changeAccess } from "@/server/services/access/change-access";
import type { ServiceContext } from "@/server/services/context";
import { writeSetting } from "@/server/store/settings";
import { DUAL_CONTROL, isDualControlOn, stillWaiting } from "./gate";

export const dualControlInput = z.object({ isOn: z.boolean() });

export const describeDualControl = async ({ db }: ServiceContext) => ({
  isOn: await isDualControlOn(db),
  waiting: await db.approval.count({ where: stillWaiting() }),
});

/** Turning it off is a change of access like any other, so it waits for a second person. */
export function setDualControl(context: ServiceContext, input: z.output<typeof dualControlInput>) {
  const { isOn } = input;
  const action = `Turn dual control ${isOn ? "on" : "off"}`;
  return changeAccess(context, { kind: "dualControl.set", input, action }, async (db) => {
    if ((await isDualControlOn(db)) === isOn) throw says.already(isOn);
    await writeSetting(db, DUAL_CONTROL, isOn);
    await db.approval.updateMany({
      where: stillWaiting(),
      data: { state: "Void", secret: "", outcome: "Dual control was turned off." },
    });
    return [isOn ? says.on() : says.off()];
  });
}
