import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus, X } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { systemChoice, systemName, useDsSystems } from "@/components/storage/system";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { FieldGroup, SelectField, TextField } from "@/components/ui/fields";
import { Notice } from "@/components/ui/notice";
import type { RowDialogProps } from "@/components/ui/row-actions";
import { toastThen } from "@/components/ui/toast";
import { portsNamed } from "@/server/domain/messages/paths";
import { bySystemPair, MAX_PAIRINGS, portsFrom } from "@/server/domain/paths/pairings";
import { type Pairing, type SystemPair, systemPairKey } from "@/server/domain/paths/pairings";
import { MAX_PORT_PAIRS } from "@/server/domain/paths/ports";
import type { PortPair } from "@/server/domain/storage";

export const pairingName = ({ first, second }: SystemPair) =>
  `${systemName(first)} and ${systemName(second)}`;

const BLANK = { source: "", target: "" };

/** Typed rather than chosen, since a pairing may be written before its links are cabled. */
function PortFields(props: { ports: PortPair[]; onChange: (ports: PortPair[]) => void }) {
  const { ports, onChange } = props;
  const field = (pair: PortPair, at: number, end: keyof PortPair, label: string) => (
    <TextField
      name={`ports.${at}.${end}`}
      label={`${label} port ${at + 1}`}
      mono
      required
      value={pair[end]}
      onChange={({ target }) => onChange(ports.with(at, { ...pair, [end]: target.value }))}
    />
  );
  return (
    <FieldGroup legend="Port pairs">
      <p className="text-muted -mt-1.5 text-xs">Write a port as I0230 or 0x0230.</p>
      {ports.map((pair, at) => (
        <div key={at} className="grid grid-cols-[1fr_1fr_auto] items-start gap-3">
          {field(pair, at, "source", "First")}
          {field(pair, at, "target", "Second")}
          <Button
            variant="quiet"
            icon={X}
            aria-label={`Remove port pair ${at + 1}`}
            unavailable={ports.length === 1 && "A pairing has at least one port pair."}
            onClick={() => onChange(ports.toSpliced(at, 1))}
            className="mt-6"
          />
        </div>
      ))}
      <Button
        small
        icon={Plus}
        unavailable={ports.length >= MAX_PORT_PAIRS && `A path has at most ${MAX_PORT_PAIRS}.`}
        onClick={() => onChange([...ports, BLANK])}
        className="justify-self-start"
      >
        Add port pair
      </Button>
    </FieldGroup>
  );
}

function SystemFields(props: { systems: SystemPair; onChange: (systems: SystemPair) => void }) {
  const { systems, onChange } = props;
  const choices = [{ value: "", label: "Choose…" }, ...(useDsSystems() ?? []).map(systemChoice)];
  const { data } = useQuery(trpc.paths.pairings.list.queryOptions({ limit: MAX_PAIRINGS }));
  const stored = bySystemPair(data?.rows ?? []).get(systemPairKey(systems));
  const field = (name: keyof SystemPair, label: string) => (
    <SelectField
      name={name}
      label={label}
      required
      choices={choices}
      onChange={({ target }) => onChange({ ...systems, [name]: target.value })}
    />
  );
  return (
    <>
      {field("first", "First system")}
      {field("second", "Second system")}
      {stored && (
        <Notice tone="warning" role="status">
          This replaces their pairing, {portsNamed(portsFrom(stored, systems.first))}.
        </Notice>
      )}
    </>
  );
}

export function PairingDialog({ row, onClose }: { row?: Pairing; onClose: () => void }) {
  const [systems, setSystems] = useState({ first: row?.first ?? "", second: row?.second ?? "" });
  const [ports, setPorts] = useState(row?.ports ?? [BLANK]);
  const save = useMutation(trpc.paths.pairings.save.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      guarded
      title={row ? "Change pairing" : "Add pairing"}
      description={`${row ? `${pairingName(row)}. ` : ""}No path changes until its session's next Start.`}
      submit={row ? "Save" : "Add pairing"}
      mutation={save}
      onClose={onClose}
      onSubmit={() => save.mutate({ ...systems, ports })}
    >
      {!row && <SystemFields systems={systems} onChange={setSystems} />}
      <PortFields ports={ports} onChange={setPorts} />
    </FormDialog>
  );
}

export function RemovePairing({ row, onClose }: RowDialogProps<Pairing>) {
  const remove = useMutation(trpc.paths.pairings.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Remove this pairing?"
      description={`${pairingName(row)}. Their paths keep the ports that they have.`}
      submit="Remove pairing"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ first: row.first, second: row.second })}
    />
  );
}
