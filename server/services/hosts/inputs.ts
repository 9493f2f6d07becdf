import { z } from "zod";
import { DEFAULT_HOST_PORT } from "@/server/domain/hosts";
import { paging, searchText } from "@/server/domain/paging";
import { dsSystemIdInput, endpointInput } from "@/server/domain/storage-input";
import { oneLine } from "@/server/domain/text-input";

const { host, port, username, password } = endpointInput.shape;
const id = z.string().max(100);

/** An empty one means that the certificate must bear the address. */
const serverName = oneLine(253);

const settings = z.object({ host, port, username, password, serverName }).partial();

export type HostChanges = z.output<typeof settings>;

export const addHostInput = settings.extend({ host, port: port.default(DEFAULT_HOST_PORT) });

/** What is left out stays as it is. */
export const updateHostInput = settings.extend({ id });

export const testHostInput = settings
  .extend({ id: id.optional() })
  .refine((input) => input.id ?? input.host, "Name a host by its ID or by its address.");

export const removeHostInput = z.object({
  id,
  /** The sessions that it is known to leave. If any other uses it, it is not removed. */
  sessions: z.array(z.string().max(250)).max(5_000).default([]),
});

export const associationInput = z.object({ id, session: z.string().trim().max(250) });

export const listHostsInput = paging.extend({ search: searchText });

export const systemInput = z.object({ id: dsSystemIdInput });

export const reportedVolumesInput = paging.extend(systemInput.shape);
