import { HeartPulse } from "lucide-react";
import { Badge } from "@/components/ui/badge";
import { IdText } from "@/components/ui/element-id";
import { Notice } from "@/components/ui/notice";
import { Panel } from "@/components/ui/page";
import { lab, type LabView } from "./client";
import { LabButton } from "./lab-button";

export function Faults({ faults, held }: LabView) {
  const heal = (
    <LabButton
      calls={lab.heal}
      input={undefined}
      variant={faults.length > 0 ? "primary" : "secondary"}
      icon={HeartPulse}
      unavailable={faults.length === 0 && "There is nothing to heal."}
    >
      Heal
    </LabButton>
  );
  return (
    <div className="grid min-w-0 grid-rows-[1fr_auto] gap-4">
      <Panel title="Faults in force" actions={heal}>
        <div aria-live="polite" className="space-y-1.5">
          {faults.length === 0 && (
            <Badge tone="ok" look="plain">
              None
            </Badge>
          )}
          {faults.map((fault) => (
            <Notice key={fault} tone="warning">
              {fault}
            </Notice>
          ))}
        </div>
      </Panel>
      <Panel title="LSSs that hold writes">
        {held.length === 0 && (
          <p className="text-muted">None. An LSS holds writes from a freeze until its release.</p>
        )}
        <ul className="flex flex-wrap gap-x-4 empty:hidden">
          {held.map((id) => (
            <li key={id}>
              <IdText id={id} />
            </li>
          ))}
        </ul>
      </Panel>
    </div>
  );
}
