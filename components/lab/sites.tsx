import { BellOff, PowerOff, VolumeX } from "lucide-react";
import { SystemLink, systemName } from "@/components/storage/system";
import { Badge } from "@/components/ui/badge";
import { Panel } from "@/components/ui/page";
import { lab, type LabView } from "./client";
import { LabButton } from "./lab-button";

const NO_POWER = "It has no power.";

export function Sites({ systems, dropsTraps }: LabView) {
  const sites = [...new Set(systems.map(({ site }) => site))];
  const dropTraps = (
    <LabButton
      calls={lab.dropTraps}
      input={undefined}
      icon={BellOff}
      unavailable={dropsTraps && "Traps are already dropped."}
    >
      Drop traps
    </LabButton>
  );
  return (
    <Panel title="Sites" actions={dropTraps} flush>
      <ul className="divide-y">
        {sites.map((site) => (
          <Site key={site} site={site} systems={systems.filter((one) => one.site === site)} />
        ))}
      </ul>
    </Panel>
  );
}

function Site({ site, systems }: { site: string } & Pick<LabView, "systems">) {
  return (
    <li className="grid items-start gap-x-6 gap-y-1 px-4 py-1.5 sm:grid-cols-[11rem_1fr]">
      <div className="flex items-center justify-between gap-2">
        <h3 className="font-semibold wrap-anywhere">{site}</h3>
        <LabButton
          calls={lab.failSite}
          input={{ site }}
          icon={PowerOff}
          aria-label={`Fail site ${site}`}
          unavailable={systems.every(({ failed }) => failed) && NO_POWER}
        >
          Fail site
        </LabButton>
      </div>
      <ul className="space-y-1">
        {systems.map((system) => (
          <System key={system.id} {...system} />
        ))}
      </ul>
    </li>
  );
}

function System({ id, failed, muted }: LabView["systems"][number]) {
  return (
    <li className="flex flex-wrap items-center gap-x-2 gap-y-1">
      <SystemLink id={id} />
      {failed && <Badge tone="danger">No power</Badge>}
      {muted && !failed && <Badge tone="warning">Muted</Badge>}
      <span className="ml-auto flex gap-2">
        <LabButton
          calls={lab.mute}
          input={{ system: id }}
          icon={VolumeX}
          aria-label={`Mute management of ${systemName(id)}`}
          unavailable={failed ? NO_POWER : muted && "It is already muted."}
        >
          Mute management
        </LabButton>
        <LabButton
          calls={lab.failSystem}
          input={{ system: id }}
          icon={PowerOff}
          aria-label={`Fail ${systemName(id)}`}
          unavailable={failed && NO_POWER}
        >
          Fail
        </LabButton>
      </span>
    </li>
  );
}
