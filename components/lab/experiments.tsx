import type { ReactNode } from "react";
import { SessionLink } from "@/components/sessions/session-link";
import { Panel } from "@/components/ui/page";
import { familyOf } from "@/server/domain/ids";
import type { SessionSummary } from "@/server/domain/views";

interface Experiment {
  title: string;
  /** The session types that it works on, and what to call one when there is none. */
  types: string[];
  otherwise: string;
  steps: (session: ReactNode, site1: string) => ReactNode;
}

const METRO_MIRROR = { types: ["mmfofb", "mmsd"], otherwise: "a DS Metro Mirror session" };

/** The other families keep their groups consistent by themselves, so there is no freeze to see. */
const isOnDs = ({ sites }: SessionSummary) =>
  sites.some(({ systems }) => systems.some(({ id }) => familyOf(id) === "ds"));

const HYPERSWAP = { types: ["hs"], otherwise: "a Basic HyperSwap session" };

const EXPERIMENTS: Experiment[] = [
  {
    title: "Lose a site",
    ...METRO_MIRROR,
    steps: (session, site1) => (
      <>
        Fail {site1}. Open {session} and press Recover. Then check its H2 here: it has every write.
      </>
    ),
  },
  {
    title: "Watch a freeze",
    ...METRO_MIRROR,
    steps: (session) => (
      <>
        Cut one LSS of {session}. Lockstep stops the others too, so the application writes on and H2
        stays consistent.
      </>
    ),
  },
  {
    title: "Swap without an outage",
    ...HYPERSWAP,
    steps: (session) => (
      <>
        Fail the DS8000 that has H1 of {session}. Its hosts swap to H2, and the application below
        writes on.
      </>
    ),
  },
  {
    title: "Lose a member",
    ...HYPERSWAP,
    steps: (session) => (
      <>
        Fail a member under Hosts. Open {session} and press HyperSwap: the others swap without it.
      </>
    ),
  },
  {
    title: "Starve a link",
    types: ["gmsd", "gmfofb", "pgm", "pgm2s"],
    otherwise: "a Global Mirror session",
    steps: (session) => (
      <>Limit the link of {session} to 1 MiB/s, and watch its exposure grow below. Then heal.</>
    ),
  },
  {
    title: "See the checker fail",
    ...METRO_MIRROR,
    steps: (session) => (
      <>
        Open {session} and press Stop, which does not freeze. Recoverable reads No, and a check of
        H2 shows why.
      </>
    ),
  },
];

export function Experiments({ sessions }: { sessions: SessionSummary[] }) {
  const note = (
    <p className="text-muted">Each needs a Prepared session whose application is writing.</p>
  );
  return (
    <Panel title="Things to try" actions={note} flush>
      <ul className="bg-line grid gap-px sm:grid-cols-2 xl:grid-cols-3">
        {EXPERIMENTS.map(({ title, types, otherwise, steps }) => {
          const session = sessions
            .filter(isOnDs)
            .find(({ type, state }) => types.includes(type) && state !== "Defined");
          const site1 = session?.sites[0]?.location;
          return (
            <li key={title} className="bg-surface min-w-0 px-4 py-3">
              <h3 className="font-semibold">{title}</h3>
              <p className="text-muted wrap-anywhere [&_a]:underline">
                {steps(
                  session ? <SessionLink name={session.name} /> : otherwise,
                  site1 ? `site ${site1}` : "the site of H1",
                )}
              </p>
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
