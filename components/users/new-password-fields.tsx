import { useState } from "react";
import { TextField } from "@/components/ui/fields";
import { MIN_PASSWORD_LENGTH } from "@/server/domain/access";

const PASSWORD = { type: "password", autoComplete: "new-password", required: true };

/** A password typed twice. The browser holds the form back until the two are the same. */
export function NewPasswordFields({ name }: { name: string }) {
  const [password, setPassword] = useState("");
  const [repeated, setRepeated] = useState("");
  const mismatch = repeated === password ? "" : "The two passwords differ.";
  return (
    <>
      <TextField
        {...PASSWORD}
        name={name}
        label="New password"
        help={`At least ${MIN_PASSWORD_LENGTH} characters.`}
        onChange={(event) => setPassword(event.target.value)}
      />
      <TextField
        {...PASSWORD}
        name="repeated"
        label="Repeat it"
        error={password.startsWith(repeated) ? undefined : mismatch}
        ref={(input) => input?.setCustomValidity(mismatch)}
        onChange={(event) => setRepeated(event.target.value)}
      />
    </>
  );
}
