import { action, allRows, listing } from "@/cli/csmcli/command";
import { parsed, required, text, type Parser } from "@/cli/csmcli/flags";
import { hexPort, parsePathEnd, type PathEnd } from "@/server/domain/paths/ports";
import type { LssPair, PortPair } from "@/server/domain/storage";
import { allSystems } from "./systems";

const LSS: Parser<PathEnd> = {
  expected: "an LSS of a DS or ESS system, such as DS8000:2107.AAA11:LSS:10",
  parse: parsePathEnd,
};

const LSS_AND_PORT: Parser<PathEnd & { port: string }> = {
  expected: "an LSS and a port of a DS or ESS system, such as DS8000:2107.AAA11:LSS:10.0x0230",
  parse(given) {
    const end = parsePathEnd(given);
    return end?.port ? { lss: end.lss, port: end.port } : undefined;
  },
};

const ENDS = {
  src: required(parsed("lss.port", "The source: DS8000:2107.AAA11:LSS:10.0x0230.", LSS_AND_PORT)),
  tgt: required(parsed("lss.port", "The target, in the same form.", LSS_AND_PORT)),
};

const STATUS_WORDS = { up: "Established", down: "Failed", missing: "Missing", unknown: "Unknown" };

/** One port pair of a path, which is what TPC-R calls a path. */
interface PortRow {
  path: LssPair;
  ports: PortPair | undefined;
}

const endText = (lss: string, port: string | undefined) => (port ? `${lss}.${hexPort(port)}` : lss);

const PORT_COLUMNS = {
  Source: ({ path, ports }: PortRow) => endText(path.source, ports?.source),
  Target: ({ path, ports }: PortRow) => endText(path.target, ports?.target),
  Type: () => "Fibre Channel",
};

const onPorts =
  (src: PathEnd | undefined, tgt: PathEnd | undefined) =>
  ({ ports }: PortRow) =>
    (!src?.port || src.port === ports?.source) && (!tgt?.port || tgt.port === ports?.target);

export const pathCommands = {
  lsavailports: listing({
    summary: "List the port pairs that could carry a path between two LSSs.",
    flags: {
      src: required(parsed("lss", "The source: DS8000:2107.AAA11:LSS:10.", LSS)),
      tgt: required(parsed("lss", "The target.", LSS)),
    },
    async rows({ api, flags: { src, tgt } }) {
      const path = { source: src.lss, target: tgt.lss };
      const linked = await api.paths.availablePorts.query(path);
      return linked.map((ports) => ({ path, ports })).filter(onPorts(src, tgt));
    },
    columns: PORT_COLUMNS,
  }),

  lslss: listing({
    summary: "List the logical subsystems (LSSs) that have volumes.",
    flags: { dev: text("id", "Only those of this storage system.") },
    async *rows({ api, flags: { dev } }) {
      const systems =
        dev === undefined
          ? (await allSystems(api)).filter(({ family }) => family === "ds")
          : [await api.storage.systems.get.query({ id: dev })];
      for (const { id: system } of systems) {
        yield (await api.storage.lss.list.query({ system })).map(({ id }) => ({ system, id }));
      }
    },
    columns: { Device: (lss) => lss.system, LSS: (lss) => lss.id },
  }),

  lspath: listing({
    summary: "List paths, with a row for each port pair.",
    notes:
      "Status is Established, Failed, Missing (a session needs it, as after a freeze) or Unknown (the source system is silent).",
    flags: {
      src: parsed("lss[.port]", "Only those from this LSS, or this port of it.", LSS),
      tgt: parsed("lss[.port]", "Only those to this LSS, or this port of it.", LSS),
    },
    async rows({ api, flags: { src, tgt } }) {
      const filters = { source: src?.lss, target: tgt?.lss, sort: "source" } as const;
      const paths = await allRows((paging) => api.paths.list.query({ ...filters, ...paging }));
      return paths
        .flatMap((path) =>
          (path.ports.length > 0 ? path.ports : [undefined]).map((ports) => ({ path, ports })),
        )
        .filter(onPorts(src, tgt));
    },
    columns: {
      ...PORT_COLUMNS,
      Status: ({ path, ports }) =>
        STATUS_WORDS[ports?.state ?? (path.state === "degraded" ? "up" : path.state)],
      "Auto-Generated": ({ path }) => path.automatic,
    },
  }),

  mkpath: action({
    summary: "Add a port pair to the path between two LSSs.",
    notes: "The path is made if there is none, and keeps its other port pairs. It has at most 8.",
    needs: "operate",
    flags: ENDS,
    run: ({ api, flags: { src, tgt } }) =>
      api.paths.change.mutate({
        source: src.lss,
        target: tgt.lss,
        add: [{ source: src.port, target: tgt.port }],
      }),
  }),

  rmpath: action({
    summary: "Remove a port pair from the path between two LSSs.",
    notes: "The others stay. The last one cannot be removed while pairs are running on it.",
    needs: "operate",
    asks: true,
    flags: ENDS,
    async run({ api, flags: { src, tgt }, confirm }) {
      const [from, to] = [endText(src.lss, src.port), endText(tgt.lss, tgt.port)];
      await confirm(`Remove the path from ${from} to ${to}?`);
      const remove = [{ source: src.port, target: tgt.port }];
      return api.paths.change.mutate({ source: src.lss, target: tgt.lss, remove });
    },
  }),
};
