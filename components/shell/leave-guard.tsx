"use client";

import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { hasUnsaved, leave, leaving, useHasUnsaved } from "@/components/ui/unsaved";

const AGREED = "agreed";

/** The address of the console's page that this click would open in place of this one. */
function destinationOf({ target, ctrlKey, metaKey, shiftKey, altKey }: MouseEvent) {
  const link = target instanceof Element ? target.closest("a") : null;
  if (!link || link.hasAttribute("download") || ctrlKey || metaKey || shiftKey || altKey) return;
  const path = link.pathname + link.search;
  const isHere = path === location.pathname + location.search;
  return link.origin === location.origin && !isHere ? path : undefined;
}

/** Back and Forward. Only a browser with the Navigation API lets a page stop them. */
function holdTraversal(event: NavigateEvent) {
  if (event.navigationType !== "traverse" || !event.cancelable) return;
  if (event.info === AGREED || event.hashChange) return;
  event.preventDefault();
  const { key } = event.destination;
  leave(() => navigation.traverseTo(key, { info: AGREED }));
}

/** Stands in each way out of a page while a form on it has unsaved changes. */
export function LeaveGuard() {
  const router = useRouter();
  const [isGuarding, go] = [useHasUnsaved(), leaving.useValue()];
  useEffect(() => {
    if (!isGuarding) return undefined;
    function holdLink(event: MouseEvent) {
      const destination = destinationOf(event);
      if (!destination) return;
      event.preventDefault();
      leave(() => router.push(destination));
    }
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("click", holdLink, { capture: true, signal });
    addEventListener("beforeunload", (event) => hasUnsaved() && event.preventDefault(), { signal });
    if ("navigation" in window) navigation.addEventListener("navigate", holdTraversal, { signal });
    return () => {
      listening.abort();
      leaving.set(undefined);
    };
  }, [isGuarding, router]);

  if (!go) return null;
  const stay = () => leaving.set(undefined);
  const discard = () => {
    stay();
    go();
  };
  return (
    <Dialog
      title="Discard your changes?"
      description="What you have entered has not been saved."
      onClose={stay}
    >
      <DialogFooter>
        <Button autoFocus onClick={stay}>
          Keep editing
        </Button>
        <Button variant="danger" onClick={discard}>
          Discard
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
