/** The services say for themselves which of these a standby may do. */
import { port } from "@/server/api/rest/fields";
import { action } from "@/server/api/rest/route";
import { restMessages } from "@/server/domain/messages/rest";
import { standbyMessages } from "@/server/domain/messages/standby";
import { DEFAULT_SERVER_PORT } from "@/server/domain/servers";
import { isAdministrator, signInInput } from "@/server/services/access/sign-in";
import type { ServiceContext } from "@/server/services/context";
import * as commands from "@/server/services/servers/commands";
import { describeServers } from "@/server/services/servers/status";

const { host } = commands.addressInput.shape;
const { username: user, password } = signInInput.shape;

const administering = { needs: "administer", stores: false } as const;

async function pairWith(
  context: ServiceContext,
  input: { host: string; user: string; password: string; port?: number },
) {
  const address = { host: input.host, port: input.port ?? DEFAULT_SERVER_PORT };
  commands.pairOf(context);
  if (!(await isAdministrator(context, input.user, input.password))) {
    throw restMessages.notAnAdministrator();
  }
  const { fingerprint } = await commands.identifyStandby(context, address);
  return commands.setStandby(context, { ...address, fingerprint });
}

const SET_STANDBY = "PUT /system/ha/setStandbyServer/{host}/{user}/{password}";
const SET_AS_STANDBY = "PUT /system/ha/setServerAsStandby/{host}";

const pairFromHere = {
  ...administering,
  summary: "Refused: a pair is made on the active server.",
  run(context: ServiceContext): never {
    commands.pairOf(context);
    throw restMessages.pairFromActive();
  },
};

export const serverPairRoutes = [
  action("GET /system/ha", {
    summary: "The servers and their roles. `serverinfo` is empty without a standby.",
    needs: "view",
    run(context) {
      const { role, status, problem, servers } = describeServers(context);
      const serverinfo = servers.map((server) => ({
        serverRole: server.role.toUpperCase(),
        serverHostName: server.host,
        serverPort: server.port,
      }));
      const more = {
        inserts: [context.address.host],
        islocalactive: role === "active",
        maxsupportedconnections: 1,
        localhaport: context.address.port,
        serverinfo: servers.length > 1 ? serverinfo : [],
        status,
        problem,
      };
      return { messages: [standbyMessages.shown()], more };
    },
  }),
  action(SET_STANDBY, {
    ...administering,
    summary:
      "On the active server: pair with a standby, as `setstdby -quiet` does. The user must be an administrator.",
    fields: { host, user, password },
    run: pairWith,
  }),
  action(`${SET_STANDBY}/{port}`, {
    ...administering,
    summary: "The same, with the standby's HTTPS port.",
    fields: { host, user, password, port },
    run: pairWith,
  }),
  action(SET_AS_STANDBY, { ...pairFromHere, fields: { host } }),
  action(`${SET_AS_STANDBY}/{port}`, { ...pairFromHere, fields: { host, port } }),
  action("PUT /system/ha/reconnect", {
    ...administering,
    summary: "Try the other server now.",
    run: commands.reconnect,
  }),
  action("PUT /system/ha/takeover", {
    ...administering,
    summary: "On the standby: become the active server.",
    run: commands.takeOver,
  }),
  action("PUT /system/ha/removeHaServer/{host}", {
    ...administering,
    summary: "Remove the other server, as `rmstdby` or `rmactive` does.",
    fields: { host },
    run(context, input) {
      // pyCSM can send another call's argument here, so a host that is not the other is refused.
      const { role, servers } = describeServers(context);
      commands.pairOf(context);
      if (servers.length === 1) throw standbyMessages.noPartner();
      return (role === "active" ? commands.removeStandby : commands.removeActive)(context, input);
    },
  }),
];
