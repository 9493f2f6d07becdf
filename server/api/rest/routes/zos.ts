import { z } from "zod";
import { fileLimit } from "@/server/api/http/body";
import { isSame, optional, port } from "@/server/api/rest/fields";
import { action, listing } from "@/server/api/rest/route";
import { ALL } from "@/server/api/rest/rows";
import { systemAmong, systemName } from "@/server/api/rest/systems";
import { MAX_CERTIFICATE_FILE_BYTES } from "@/server/domain/certificates/limits";
import { DEFAULT_HOST_PORT } from "@/server/domain/hosts";
import { numberOf, parseSystemId } from "@/server/domain/ids";
import { restMessages } from "@/server/domain/messages/rest";
import { endpointInput } from "@/server/domain/storage-input";
import { trustCertificates } from "@/server/services/certificates/trust-store";
import type { ServiceContext } from "@/server/services/context";
import { addHost, removeHost } from "@/server/services/hosts/change";
import { listHosts } from "@/server/services/hosts/list";
import { addZosConnection, listZosStorage } from "@/server/services/hosts/zos-storage";

const { host: hostip, username, password } = endpointInput.shape;
const hostport = optional(port);

/** A host that has never answered may yet prove to be one. */
const zosHosts = async (context: ServiceContext) =>
  (await listHosts(context, ALL)).rows.filter(({ type }) => type !== "open");

export const zosRoutes = [
  listing("GET /storagedevices/zoshost", {
    summary: "The z/OS hosts.",
    needs: "view",
    run: async (context) =>
      (await zosHosts(context)).map((host) => ({
        hostip: host.host,
        hostport: host.port,
        name: host.name,
        username: host.username,
        localstate: host.state.toUpperCase(),
        problem: host.problem,
        sessions: host.sessions,
      })),
  }),
  action("PUT /storagedevices/zoshost", {
    summary: "Add a host that runs Lockstep's agent.",
    needs: "administer",
    fields: { hostip, hostport, username: username.optional(), password },
    run: (context, { hostip: host, hostport: port = DEFAULT_HOST_PORT, ...credentials }) =>
      addHost(context, { host, port, ...credentials }),
  }),
  action("DELETE /storagedevices/zoshost", {
    summary: "Remove a host that no session uses.",
    needs: "administer",
    fields: { hostip, hostport },
    async run(context, { hostip, hostport = DEFAULT_HOST_PORT }) {
      const found = (await zosHosts(context)).find(
        ({ host, port }) => isSame(host, hostip) && port === hostport,
      );
      if (!found) throw restMessages.noSuchHost(hostip, hostport);
      return removeHost(context, { id: found.id, sessions: [] });
    },
  }),
  action("POST /storagedevices/zoscert", {
    summary: "Trust the authorities in an uploaded certificate file.",
    needs: "administer",
    isUpload: true,
    limit: fileLimit(MAX_CERTIFICATE_FILE_BYTES),
    fields: { file: z.file("Upload a file under this name.") },
    run: async (context, { file }) =>
      trustCertificates(context, { files: [Buffer.from(await file.arrayBuffer())] }),
  }),
  listing("GET /storagedevices/zoscandidate", {
    summary: "The systems that z/OS hosts report, and that have no z/OS connection yet.",
    needs: "view",
    run: async (context) =>
      (await listZosStorage(context))
        .filter(({ isAdded }) => !isAdded)
        .map(({ id, deviceType, hosts }) => {
          return { deviceid: id, devicename: numberOf(id), devicetype: deviceType, hosts };
        }),
  }),
  action("PUT /storagedevices/zosdevice", {
    summary: "Add a z/OS connection to one of those.",
    needs: "administer",
    fields: { deviceid: systemName },
    async run(context, { deviceid }) {
      const id = parseSystemId(deviceid) ?? systemAmong(await listZosStorage(context), deviceid).id;
      return addZosConnection(context, { id });
    },
  }),
];
