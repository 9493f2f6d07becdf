"use client";

import { X } from "lucide-react";
import { problemOf } from "@/components/api/problem";
import { type Message, severityOf } from "@/server/domain/messages/message";
import { MessageId } from "./notice";
import { createStore } from "./store";
import { SEVERITY_TONES, type Tone, TONE_ICONS } from "./tone";

interface Toast {
  tone: Tone;
  text: string;
  id?: string;
}

const SHOWN_MS = 6000;
const MOST_SHOWN = 3;

const toasts = createStore<Toast[]>([]);

const dismiss = (toast: Toast) => toasts.set(toasts.get().filter((other) => other !== toast));

/** Good news goes by itself. Warnings and errors stay until they are dismissed. */
export function toast(added: Toast) {
  const others = toasts.get().filter(({ text }) => text !== added.text);
  toasts.set([...others, added].slice(-MOST_SHOWN));
  if (added.tone === "info") setTimeout(() => dismiss(added), SHOWN_MS);
}

export function toastMessages({ messages }: { messages: Message[] }) {
  for (const message of messages) toast({ ...message, tone: SEVERITY_TONES[severityOf(message)] });
}

export const toastError = (error: unknown) => toast({ ...problemOf(error), tone: "danger" });

/** Mutation callbacks for a dialog: say what the server said, and close. */
export const toastThen = (close: () => void) => ({
  onSuccess: (answer: { messages: Message[] }) => {
    toastMessages(answer);
    close();
  },
});

/** Mutation callbacks for a button with no form to show its outcome. */
export const TOAST_OUTCOME = { onSuccess: toastMessages, onError: toastError };

export const clearToasts = () => toasts.set([]);

export function Toasts() {
  return (
    <section
      aria-label="Notifications"
      aria-live="polite"
      className="fixed right-3 bottom-3 z-30 flex w-96 max-w-[calc(100vw-1.5rem)] flex-col gap-2"
    >
      {toasts.useValue().map((shown) => {
        const Icon = TONE_ICONS[shown.tone];
        return (
          <div
            key={shown.text}
            data-tone={shown.tone}
            className="bg-surface flex items-start gap-2.5 rounded-lg border p-3 shadow-lg"
          >
            <Icon className="text-tone mt-0.5 size-4" />
            <p className="grow wrap-anywhere">
              {shown.text} <MessageId id={shown.id} />
            </p>
            <button
              aria-label="Dismiss notification"
              onClick={() => dismiss(shown)}
              className="text-muted hover:bg-sunken -m-0.5 rounded p-1"
            >
              <X className="size-4" />
            </button>
          </div>
        );
      })}
    </section>
  );
}
