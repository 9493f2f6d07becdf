import type { SystemId } from "@/server/domain/ids";
import { connectionTestMessages as says } from "@/server/domain/messages/connection-tests";
import { driverMessages } from "@/server/domain/messages/drivers";
import type { ConnectionSettings, Endpoint, Identity } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";
import { administering, audited } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { loadConnections } from "@/server/services/storage/stored-connections";
import { requireSystems } from "@/server/services/storage/systems";
import { Trial, type TestReport } from "./report";

/** What each family shows before a sign-in. A DS has dscli to check it. */
const IDENTITY_STEPS = { ds: "Certificate", svc: "Host key", xiv: "Certificate" };

/** Tests each address of a registered system step by step, with its stored credentials. */
export const testArray = (context: ServiceContext, { id }: { id: SystemId }) =>
  audited(context, administering(`Test the connection to ${id}`), async () => {
    await requireSystems(context, [id]);
    const { connections } = await loadConnections(context);
    const { settings } = connections.find((c) => c.systems.some((one) => one.id === id)) ?? {};
    if (!settings) throw says.noPasswords(id);
    const reports = await Promise.all(
      settings.endpoints.map((endpoint) => tryEndpoint(context, id, settings, endpoint)),
    );
    return { reports, messages: reports.map(({ outcome }) => outcome) };
  });

async function tryEndpoint(
  { engine }: ServiceContext,
  system: SystemId,
  settings: ConnectionSettings,
  endpoint: Endpoint,
): Promise<TestReport> {
  const { family, fingerprint } = settings;
  const { host, port, username } = endpoint;
  const trial = new Trial({ host, port });
  let identity: Identity | null = null;

  await trial.reach();
  trial.hangUp();
  if (fingerprint === undefined) {
    trial.skip(IDENTITY_STEPS[family], "dscli checks it when it signs in.");
  } else {
    await trial.step(IDENTITY_STEPS[family], async () => {
      const shown = (identity = await engine.arrays.identify(family, { host, port }));
      if (!shown || shown.fingerprint === fingerprint) return "It is the one that was accepted.";
      const changed = driverMessages.identityChanged(trial.address, shown.kind, shown.fingerprint);
      throw new ArrayError("unreachable", changed);
    });
  }
  await trial.step("Sign-in", async () => {
    const found = await engine.arrays.probe({ ...settings, endpoints: [endpoint] });
    const ids = found.map(({ id }) => id);
    if (ids.includes(system)) return `${username} signed in, and found ${system}.`;
    throw new ArrayError("refused", says.otherSystem(trial.address, system, ids.join(", ")));
  });
  return trial.report({ identity });
}
