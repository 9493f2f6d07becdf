/** What has been entered and not saved, and the question that comes before it is lost. */
import { useEffect, useId } from "react";
import { createStore } from "./store";

const unsavedForms = createStore<string[]>([]);

/** What to do if the changes are given up. Set for as long as the question is open. */
export const leaving = createStore<(() => void) | undefined>(undefined);

export const hasUnsaved = () => unsavedForms.get().length > 0;

export const useHasUnsaved = () => unsavedForms.useValue().length > 0;

/** For a way out that has been agreed to, so that the browser does not ask again. */
export const forgetUnsaved = () => unsavedForms.set([]);

/** While it is true, leaving the page or closing the tab asks first. */
export function useUnsaved(isUnsaved: boolean) {
  const id = useId();
  useEffect(() => {
    if (!isUnsaved) return undefined;
    unsavedForms.set([...unsavedForms.get(), id]);
    return () => unsavedForms.set(unsavedForms.get().filter((other) => other !== id));
  }, [id, isUnsaved]);
}

/** Goes at once, unless that would lose something. */
export function leave(go: () => void) {
  if (hasUnsaved()) leaving.set(go);
  else go();
}
