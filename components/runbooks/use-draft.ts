import { useEffect, useState } from "react";
import { queryClient, trpc } from "@/components/api/client";
import { useUser } from "@/components/shell/user";
import type { Outputs } from "@/server/api/trpc/router";
import { contentsOf, draftOf, type Draft } from "./draft";

type Saved = Outputs["runbooks"]["get"] | undefined;

/** A sign-in can expire with nobody there to ask, so the draft waits for its author's next one. */
const interrupted = new Map<string, { opened: Saved; draft: Draft }>();

const isSignedOut = () => queryClient.getQueryData(trpc.auth.me.queryKey()) === null;

const startFrom = (saved: Saved): Draft => ({
  name: saved?.name ?? "",
  description: saved?.description ?? "",
  stages: saved?.stages.map(draftOf) ?? [],
});

const textOf = (draft: Draft) => JSON.stringify(contentsOf(draft));

/** `opened` is the version that the draft began from, so that saving undoes nobody's later one. */
export function useDraft(saved: Saved) {
  const key = JSON.stringify([useUser().name, saved?.name]);
  const [start] = useState(
    () => interrupted.get(key) ?? { opened: saved, draft: startFrom(saved) },
  );
  const { opened } = start;
  const [draft, setDraft] = useState(start.draft);
  const [original] = useState(() => textOf(startFrom(opened)));
  const isChanged = textOf(draft) !== original;
  useEffect(() => {
    interrupted.delete(key);
    return () => {
      if (isChanged && isSignedOut()) interrupted.set(key, { opened, draft });
    };
  }, [key, opened, draft, isChanged]);
  return { opened, draft, setDraft, isChanged };
}
