import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { isAwaitingApproval, problemOf } from "@/components/api/problem";
import { type Message, severityOf } from "@/server/domain/messages/message";
import { SEVERITY_TONES, type Tone, TONE_ICONS } from "./tone";

interface NoticeProps {
  tone: Tone;
  icon?: LucideIcon;
  title?: ReactNode;
  action?: ReactNode;
  role?: "alert" | "status";
  className?: string;
  children?: ReactNode;
}

export function Notice({ tone, icon, title, action, role, className, children }: NoticeProps) {
  const Icon = icon ?? TONE_ICONS[tone];
  return (
    <div
      role={role}
      data-tone={tone}
      className={clsx(
        "border-tone/25 bg-tone-soft flex gap-2.5 rounded-md border px-3 py-2",
        className,
      )}
    >
      <Icon className="text-tone mt-0.5 size-4" />
      <div className="min-w-0 grow wrap-anywhere">
        {title && <p className="text-tone font-semibold">{title}</p>}
        {children}
      </div>
      {action && <div className="self-center">{action}</div>}
    </div>
  );
}

export function MessageId({ id }: { id: string | undefined }) {
  return id && <span className="text-muted font-mono text-xs whitespace-nowrap">{id}</span>;
}

export function ErrorNotice({ error, className }: { error: unknown; className?: string }) {
  if (!error) return null;
  const { text, id } = problemOf(error);
  if (isAwaitingApproval(error)) {
    return (
      <Notice tone="warning" role="alert" title="Waiting for approval" className={className}>
        {text}{" "}
        <Link href="/approvals" className="text-accent underline">
          See the request
        </Link>{" "}
        <MessageId id={id} />
      </Notice>
    );
  }
  return (
    <Notice tone="danger" role="alert" className={className}>
      {text} <MessageId id={id} />
    </Notice>
  );
}

export function MessageNotice({ message }: { message: Message }) {
  return (
    <Notice tone={SEVERITY_TONES[severityOf(message)]}>
      {message.text} <MessageId id={message.id} />
    </Notice>
  );
}
