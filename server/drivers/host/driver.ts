import type { HostInfo, HostSettings } from "@/server/domain/hosts";
import { hostMessages } from "@/server/domain/messages/hosts";
import { Addresses, type Manner } from "@/server/drivers/addresses";
import { ArrayError } from "@/server/drivers/contract";
import type { HostDriver, HostDrivers } from "@/server/drivers/host-contract";
import { WRONG_PASSWORD } from "@/server/drivers/link";
import type { TlsTrust } from "@/server/drivers/tls";
import { Channel } from "./channel";
import { HostLink, resultOf } from "./host-link";
import { RESULTS, type Reply, type Request } from "./protocol";
import { dialTls, type DialHost } from "./wire";

const MANNER: Manner = { noun: "host", signInMs: 10_000, isSlowToSignIn: false };
const STEP_PATIENCE_MS = 45_000;
const BULK_PATIENCE_MS = 120_000;

export const hostDrivers = (trust: () => TlsTrust) => hostDriversOver(dialTls(trust));

export const hostDriversOver = (dial: DialHost): HostDrivers => ({
  connect: (settings, onCue) => connectHost(settings, onCue, dial),
});

function connectHost(settings: HostSettings, onCue: () => void, dial: DialHost): HostDriver {
  let info: HostInfo;
  const addresses = new Addresses<Request, Reply>(
    [settings],
    async (_endpoint, signal) => {
      if (!settings.password) throw new ArrayError("unreachable", hostMessages.noCredentials());
      const link = new HostLink(settings, onCue);
      const greeting = await link.signIn(dial, signal);
      if (greeting === WRONG_PASSWORD) return greeting;
      info = greeting;
      return link;
    },
    MANNER,
  );
  // A swap's steps use the connection that polls keep proving. Megabytes go by another.
  const [main, bulk] = [new Channel(addresses), new Channel(addresses)];

  async function change(request: Request, channel = main, patienceMs = STEP_PATIENCE_MS) {
    resultOf(request.op, await channel.ask(request, patienceMs), RESULTS.change);
  }

  return {
    async hello() {
      await main.open(STEP_PATIENCE_MS);
      return info;
    },
    async read(patienceMs) {
      const at = Date.now();
      const reply = await main.ask({ op: "read" }, patienceMs);
      const { configs, ...rest } = resultOf("read", reply, RESULTS.read);
      return { at, ...rest, configs: new Map(configs.map(({ id, ...config }) => [id, config])) };
    },
    async devices() {
      const reply = await bulk.ask({ op: "devices" }, BULK_PATIENCE_MS);
      return resultOf("devices", reply, RESULTS.devices).volumes;
    },
    load: (config) => change({ op: "load", config }, bulk, BULK_PATIENCE_MS),
    unload: (config) => change({ op: "unload", config }),
    validate: (config) => change({ op: "validate", config }),
    quiesce: (address) => change({ op: "quiesce", ...address }),
    swap: (address) => change({ op: "swap", ...address }),
    resume: (address, on) => change({ op: "resume", ...address, on }),
    partition: (config, members) => change({ op: "partition", config, members }),
    close: () => addresses.close(),
  };
}
