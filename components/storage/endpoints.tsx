import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { EndpointState } from "@/server/domain/storage";
import type { System } from "./system";

const STATES: Record<EndpointState, { tone: Tone; word: string }> = {
  connected: { tone: "ok", word: "In use" },
  disconnected: { tone: "warning", word: "No answer" },
  untried: { tone: "neutral", word: "Not tried" },
};

/** With several addresses, it also says which one is answering. */
export function Endpoints({ family, connection: { kind, endpoints } }: System) {
  return endpoints.map(({ host, port, state }, index) => (
    <p key={index} className="flex items-center gap-2 whitespace-nowrap">
      {family === "ds" && <span className="text-muted">{kind}</span>}
      <span className="font-mono text-xs">
        {host.includes(":") ? `[${host}]` : host}:{port}
      </span>
      {endpoints.length > 1 && (
        <Badge tone={STATES[state].tone} look="plain">
          {STATES[state].word}
        </Badge>
      )}
    </p>
  ));
}
