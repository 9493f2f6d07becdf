import { LoaderCircle, Radio, WifiOff } from "lucide-react";
import { useConnection } from "@/components/api/live";
import { Notice } from "@/components/ui/notice";
import { Time } from "@/components/ui/time";

const LIGHTS = {
  connecting: { icon: LoaderCircle, text: "Connecting" },
  live: { icon: Radio, text: "Live" },
  lost: { icon: WifiOff, text: "Not connected" },
};

export function ConnectionLight() {
  const { icon: Icon, text } = LIGHTS[useConnection().state];
  return (
    <p className="text-rail-ink flex h-7 items-center gap-2.5 px-2.5 text-xs">
      <Icon className="size-4" />
      {text}
    </p>
  );
}

/** While this is on the page, the style sheet turns all that is green to grey. */
export function ConnectionNotice() {
  const connection = useConnection();
  if (connection.state !== "lost") return null;
  return (
    <div data-stale>
      <Notice tone="unknown" icon={WifiOff} role="alert" title="No connection to Lockstep">
        This page has not been live since <Time at={connection.since} />, and what it shows may no
        longer be true. It will reconnect by itself.
      </Notice>
    </div>
  );
}
