/** This file loads no zod, so that csmcli can import it. */
import type { AccessRole } from "./access";

export const ROLE_NAMES: Record<AccessRole, string> = {
  admin: "Administrator",
  operator: "Operator",
  monitor: "Monitor",
};
