import { listing } from "@/server/api/rest/route";
import { ALL } from "@/server/api/rest/rows";
import { allSystems, systemAmong, systemName } from "@/server/api/rest/systems";
import { numberOf, systemOf, type LssId } from "@/server/domain/ids";
import { listPaths, type PathView } from "@/server/services/paths/list";

/** The arrays' codes for established, link down and undetermined. */
const PORT_STATES = { up: 0x13, down: 0x14, missing: 0xff, unknown: 0xff };

const boxOf = (lss: LssId) => numberOf(systemOf(lss));
const portNumber = (port: string) => parseInt(port.slice(1), 16);
const working = ({ ports }: PathView) => ports.filter(({ state }) => state === "up").length;

/** A path that a session needs and the array lacks is in error, though it has no port to count. */
const failing = (path: PathView) =>
  Math.max(path.ports.length - working(path), path.state === "up" ? 0 : 1);

export const pathRoutes = [
  listing("GET /storagedevices/paths", {
    summary: "The paths between LSSs, with how many of their port pairs work.",
    needs: "view",
    run: async (context) =>
      (await listPaths(context, ALL)).rows.map((path) => ({
        storagetype: "ESS",
        pathsourceid: `${boxOf(path.source)}:${numberOf(path.source)}`,
        pathtargetid: `${boxOf(path.target)}:${numberOf(path.target)}`,
        numberofgoodpaths: working(path),
        numberoferrorpaths: failing(path),
        detailedstate: path.state,
      })),
  }),
  listing("GET /storagedevices/paths/{id}", {
    summary: "The paths from and to a system, with their ports. Numbers are decimal.",
    needs: "view",
    fields: { id: systemName },
    async run(context, { id }) {
      const systems = await allSystems(context);
      const wwnnOf = (lss: LssId) => {
        const { wwnn = "" } = systems.find((one) => one.id === systemOf(lss)) ?? {};
        return /^[\da-f]+$/i.test(wwnn) ? BigInt(`0x${wwnn}`).toString() : "";
      };
      const { rows } = await listPaths(context, { ...ALL, system: systemAmong(systems, id).id });
      return rows.map((path) => ({
        sourceboxname: boxOf(path.source),
        targetboxname: boxOf(path.target),
        sourcelss: parseInt(numberOf(path.source), 16),
        targetlss: parseInt(numberOf(path.target), 16),
        sourcewwwn: wwnnOf(path.source),
        targetwwwn: wwnnOf(path.target),
        numberofpaths: path.ports.length,
        numberoferrorpaths: failing(path),
        pathsourceports: path.ports.map(({ source }) => portNumber(source)).join(),
        pathtargetports: path.ports.map(({ target }) => portNumber(target)).join(),
        pathportstates: path.ports.map(({ state }) => PORT_STATES[state]).join(),
      }));
    },
  }),
];
