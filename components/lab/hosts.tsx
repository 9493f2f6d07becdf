import { Unplug } from "lucide-react";
import { Panel } from "@/components/ui/page";
import { lab, type LabView } from "./client";
import { LabButton } from "./lab-button";

export function Hosts({ hosts }: LabView) {
  if (hosts.length === 0) return null;
  const note = <p className="text-muted">A member that is failed cannot follow a swap.</p>;
  return (
    <Panel title="Hosts" actions={note} flush>
      <ul className="divide-y">
        {hosts.map(({ name: host, members }) => (
          <li key={host} className="flex flex-wrap items-center gap-2 px-4 py-1.5">
            <h3 className="mr-auto font-semibold wrap-anywhere">{host}</h3>
            {members.map(({ name: member, failed }) => (
              <LabButton
                key={member}
                calls={lab.failMember}
                input={{ host, member }}
                icon={Unplug}
                unavailable={failed && "It has already been failed."}
              >
                Fail {member}
              </LabButton>
            ))}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
