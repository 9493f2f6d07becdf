import type { Server } from "node:net";
import { managementPort } from "@/simulator/ds/management-port";
import type { FamilyName } from "@/simulator/families";
import { sshServer } from "@/simulator/svc/ssh-server";
import type { World } from "@/simulator/world";
import { xcliPort } from "@/simulator/xiv/xcli/port";

/**
 * Makes the server, not yet listening, for one of a system's management addresses. It must read
 * the system's identity anew for each connection, and end a connection when its session closes.
 */
type Listener = (world: World, system: string, address: number) => Server;

export const LISTENERS: Record<FamilyName, Listener> = {
  ds: managementPort,
  svc: sshServer,
  xiv: xcliPort,
};
