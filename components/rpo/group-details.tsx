import { Details } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import type { Outputs } from "@/server/api/trpc/router";
import { FLOW_STATES, intervalText } from "@/server/domain/rpo/master";

/** A Global Mirror whose arrays keep the consistency group. */
export function GroupDetails(group: Extract<Outputs["rpo"]["details"], { keeper: "array" }>) {
  const { name, flow, fault, linked, imageAt, pace } = group;
  const items = {
    Name: name,
    State: [FLOW_STATES[flow], fault].filter(Boolean).join(": "),
    Link: linked ? "Connected" : "Down",
    ...(imageAt !== null && { "Copy is as of": <Time at={imageAt} /> }),
    ...(pace && { RPO: `${pace.rpoSeconds} s`, "Sending interval": intervalText(pace) }),
  };
  return <Details items={items} />;
}
