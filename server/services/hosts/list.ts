import type { z } from "zod";
import { matching, pageOf } from "@/server/domain/paging";
import { addressText } from "@/server/domain/servers";
import type { ServiceContext } from "@/server/services/context";
import type { Host } from "@/server/store/generated/client";
import type { listHostsInput } from "./inputs";
import { sessionsOn, watchOf } from "./stored-hosts";

type HostState = "connected" | "connecting" | "disconnected";

export async function listHosts(context: ServiceContext, input: z.output<typeof listHostsInput>) {
  const rows = await context.db.host.findMany({ orderBy: [{ host: "asc" }, { port: "asc" }] });
  const hosts = rows.map((row) => describeHost(context, row));
  return pageOf(
    matching(hosts, input.search, ({ name, address, members }) => [name, address, ...members]),
    input,
  );
}

function describeHost(context: ServiceContext, row: Host) {
  const { id, host, port, serverName } = row;
  const { info, reading, devices, problem = null, lastHeardAt = null } = watchOf(context, id) ?? {};
  const state: HostState = reading ? "connected" : problem ? "disconnected" : "connecting";
  return {
    id,
    host,
    port,
    address: addressText(row),
    serverName,
    /** Only administrators are told which account Lockstep uses. */
    username: context.actor.role === "admin" ? row.username : null,
    /** Its address, until it has answered. */
    name: info?.name ?? addressText(row),
    type: info?.type ?? null,
    freezes: info?.freezes ?? false,
    state,
    problem,
    lastHeardAt,
    members: reading?.members ?? [],
    volumeCount: lastHeardAt === null ? null : (devices?.size ?? 0),
    sessions: sessionsOn(context, id)
      .map(({ name }) => name)
      .sort(),
  };
}
