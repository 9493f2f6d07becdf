import { useState } from "react";

export interface Selection {
  keys: string[];
  set: (keys: string[], selected: boolean) => void;
  clear: () => void;
}

/** The ticked rows of a table. They stay ticked from page to page. */
export function useSelection(): Selection {
  const [keys, setKeys] = useState<string[]>([]);
  return {
    keys,
    set: (changed, selected) =>
      setKeys([...keys.filter((key) => !changed.includes(key)), ...(selected ? changed : [])]),
    clear: () => setKeys([]),
  };
}
