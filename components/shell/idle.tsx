import { useEffect } from "react";
import { api, recheckLogin } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { useNow } from "@/components/ui/clock";
import { Notice } from "@/components/ui/notice";
import { useUser } from "./user";

/** Tabs share a login, so they share the time when someone was last there. */
const LAST_ACTIVE = "lockstep.lastActive";

/** As shares of the time that a login lasts without activity. */
const REPORT_AFTER = 1 / 30;
const WARN_AFTER = 0.85;

const idleForMs = () => Date.now() - Number(localStorage.getItem(LAST_ACTIVE) ?? Date.now());

function reportActivity() {
  localStorage.setItem(LAST_ACTIVE, String(Date.now()));
  api.auth.touch.mutate().catch(recheckLogin);
}

/** Tells the server that someone is here, and warns before it concludes that nobody is. */
export function IdleNotice() {
  const { idleMs } = useUser();
  useNow();
  useEffect(() => {
    reportActivity();
    const listening = new AbortController();
    const onActivity = () => {
      if (idleForMs() > idleMs * REPORT_AFTER) reportActivity();
    };
    for (const type of ["click", "keydown", "wheel"]) {
      addEventListener(type, onActivity, { passive: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, [idleMs]);

  if (idleForMs() < idleMs * WARN_AFTER) return null;
  const stay = <Button onClick={reportActivity}>Stay signed in</Button>;
  return (
    <Notice tone="warning" role="alert" title="You will soon be signed out" action={stay}>
      There has been no activity for some time. Press any key to stay.
    </Notice>
  );
}
