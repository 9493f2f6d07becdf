"use client";

import clsx from "clsx";
import { ChevronDown, Lock } from "lucide-react";
import { useState } from "react";
import { useUser } from "@/components/shell/user";
import { SNAPSHOT_DIALOGS } from "@/components/snapshots/command-dialogs";
import { Button } from "@/components/ui/button";
import type { CommandView } from "@/server/domain/views";
import { CommandDialog } from "./command-dialog";
import { inGroups } from "./command-order";
import type { SessionProps } from "./session";

export function CommandBar({ session }: SessionProps) {
  // Kept here, since a command's own button is gone as soon as it changes the state.
  const [chosen, choose] = useState<CommandView>();
  const [showsOthers, setShowsOthers] = useState(false);
  const valid = session.commands.filter(({ unavailable }) => unavailable === null);
  const others = session.commands.filter(({ unavailable }) => unavailable !== null);
  const ChosenDialog = SNAPSHOT_DIALOGS[chosen?.action ?? ""] ?? CommandDialog;
  return (
    <section aria-label="Commands" data-focus-home tabIndex={-1} className="border-b outline-none">
      <div className="flex min-h-13 flex-wrap items-center gap-x-4 gap-y-2 px-4 py-2.5">
        {!session.mayOperate ? (
          <ViewOnly />
        ) : valid.length === 0 ? (
          <p className="text-muted">{others[0]?.unavailable}</p>
        ) : (
          inGroups(valid).map((group, index) => (
            <div key={index} className="flex flex-wrap gap-1.5">
              {group.map((command) => (
                <Button
                  key={command.action}
                  variant={command.suggested ? "primary" : "secondary"}
                  aria-haspopup="dialog"
                  onClick={() => choose(command)}
                >
                  {command.label}{" "}
                </Button>
              ))}
            </div>
          ))
        )}
        {session.mayOperate && others.length > 0 && (
          <Button
            small
            variant="quiet"
            aria-expanded={showsOthers}
            onClick={() => setShowsOthers(!showsOthers)}
            className="-mr-2 ml-auto"
          >
            {others.length} unavailable
            <ChevronDown className={clsx("size-3.5", showsOthers && "rotate-180")} />
          </Button>
        )}
      </div>
      {showsOthers && (
        <dl className="bg-canvas/60 grid gap-x-6 border-t px-4 py-3 sm:grid-cols-[auto_1fr] sm:gap-y-1">
          {inGroups(others)
            .flat()
            .map(({ action, label, unavailable }) => (
              <div key={action} className="contents">
                <dt className="font-medium">{label}</dt>
                <dd className="text-muted max-sm:mb-2">{unavailable}</dd>
              </div>
            ))}
        </dl>
      )}
      {chosen && (
        <ChosenDialog session={session} command={chosen} onClose={() => choose(undefined)} />
      )}
    </section>
  );
}

function ViewOnly() {
  const { role } = useUser();
  return (
    <p className="text-muted flex items-center gap-2">
      <Lock className="size-3.5" />
      {role === "monitor"
        ? "A monitor can watch this session, but not change it."
        : "This session has not been granted to you. An administrator can grant it."}
    </p>
  );
}
