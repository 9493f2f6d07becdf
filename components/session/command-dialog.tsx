"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api, trpc } from "@/components/api/client";
import type { Choices } from "@/server/domain/planning/snapshots";
import { sessionCommandLine } from "@/server/domain/scripts/lines";
import type { CommandView } from "@/server/domain/views";
import { PREVIEW, PreviewedDialog } from "./previewed-dialog";
import type { SessionProps } from "./session";

export interface CommandDialogProps extends SessionProps {
  command: CommandView;
  onClose: () => void;
}

export function CommandDialog({
  command,
  choices,
  ...rest
}: CommandDialogProps & { choices?: Choices; fields?: ReactNode }) {
  const target = { name: rest.session.name, action: command.action, choices };
  return (
    <PreviewedDialog
      {...rest}
      label={command.label}
      subject={target.name}
      description={command.description}
      preview={useQuery(trpc.sessions.preview.queryOptions(target, PREVIEW))}
      line={sessionCommandLine(target)}
      send={(token) => api.sessions.run.mutate({ ...target, token })}
    />
  );
}
