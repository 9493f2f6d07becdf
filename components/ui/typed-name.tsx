import { useState } from "react";
import { TextField } from "./fields";

/** Friction for what can lose data: a field to type `name` into, and why to wait until it is. */
export function useTypedName(name: string, isNeeded: boolean) {
  const [typed, setTyped] = useState("");
  const label = (
    <>
      Type <span className="font-mono font-semibold wrap-anywhere">{name}</span> to confirm
    </>
  );
  return {
    unavailable: isNeeded && typed.trim() !== name && `Type ${name} first.`,
    field: isNeeded && (
      <TextField
        name="confirmation"
        label={label}
        mono
        autoFocus
        autoCapitalize="none"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
    ),
  };
}
