import { useState } from "react";
import { base64Of } from "@/components/api/files";
import { CheckField, FieldGroup, SelectField, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { ACCESS, MAX_KEY_FILE_BYTES } from "@/server/domain/connections";
import type { Family } from "@/server/domain/ids";
import type { System } from "./system";

const METHODS = [
  { value: "password", label: "Password" },
  { value: "key", label: "Private key" },
];

export async function endpointsOf({ text, checked, file }: FormValues) {
  // Enough of a wrong file for the server to say that it is too large.
  const key = file("endpoints.0.keyFile")?.slice(0, MAX_KEY_FILE_BYTES + 1);
  const keyFile = key && (await base64Of(new File([key], "The key file")));
  return (checked("dual") ? [0, 1] : [0]).map((index) => ({
    host: text(`endpoints.${index}.host`),
    port: Number(text(`endpoints.${index}.port`)),
    username: text(`endpoints.${index}.username`),
    password: text(`endpoints.${index}.password`) || undefined,
    keyFile,
  }));
}

interface EndpointFieldsProps {
  family: Family;
  saved?: System["connection"];
  onAddressChange: () => void;
}

export function EndpointFields({ family, saved, onAddressChange }: EndpointFieldsProps) {
  const { addresses, port, takesKey, findsAddresses } = ACCESS[family];
  const [dual, setDual] = useState(addresses > 1 && (saved?.endpoints.length ?? 0) > 1);
  const [withKey, setWithKey] = useState(saved?.usesKey ?? false);
  const fields = (legend: string, index: number) => {
    const present = saved?.endpoints[index];
    const isKept = present !== undefined && withKey === saved?.usesKey;
    return (
      <FieldGroup legend={legend} className="grid-cols-6 gap-x-3">
        <TextField
          name={`endpoints.${index}.host`}
          label="Host name or IP address"
          help={findsAddresses && "Give one. Lockstep learns the others."}
          defaultValue={present?.host}
          required
          onChange={onAddressChange}
          className="col-span-4"
        />
        <TextField
          name={`endpoints.${index}.port`}
          label="Port"
          type="number"
          defaultValue={present?.port ?? port}
          required
          onChange={onAddressChange}
          className="col-span-2"
        />
        <TextField
          name={`endpoints.${index}.username`}
          label="User name"
          defaultValue={present?.username ?? undefined}
          required
          className="col-span-3"
        />
        {takesKey && (
          <SelectField
            name="method"
            label="Sign in with"
            choices={METHODS}
            value={withKey ? "key" : "password"}
            onChange={(event) => setWithKey(event.target.value === "key")}
            className="col-span-3"
          />
        )}
        {withKey && (
          <TextField
            name={`endpoints.${index}.keyFile`}
            label="Private key file"
            type="file"
            help={isKept && "Choose none to keep the present key."}
            required={!isKept}
            className="col-span-3"
          />
        )}
        <TextField
          key={String(withKey)}
          name={`endpoints.${index}.password`}
          label={withKey ? "Passphrase, if it has one" : "Password"}
          type="password"
          autoComplete="new-password"
          placeholder={isKept && !withKey ? "Unchanged" : undefined}
          required={!isKept && !withKey}
          className="col-span-3"
        />
      </FieldGroup>
    );
  };
  if (addresses === 1) return fields("Address", 0);
  return (
    <>
      {fields("First address", 0)}
      <CheckField
        name="dual"
        label="There is a second HMC or cluster"
        help="Lockstep turns to it when the first does not answer."
        checked={dual}
        onChange={(event) => setDual(event.target.checked)}
      />
      {dual && fields("Second address", 1)}
    </>
  );
}
