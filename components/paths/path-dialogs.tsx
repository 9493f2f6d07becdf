import { skipToken, useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { SNAPSHOT, trpc } from "@/components/api/client";
import { systemChoice, useContainers, useDsSystems } from "@/components/storage/system";
import { FormDialog } from "@/components/ui/dialog";
import { CheckField, FieldGroup, SelectField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { ErrorNotice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { toastThen } from "@/components/ui/toast";
import { distinctPorts, hasPortPair, portPairKey } from "@/server/domain/paths/ports";
import { lssPairKey, type LssPair, type PortPair } from "@/server/domain/storage";
import { listed } from "@/server/domain/words";
import { type Path, pathName, PortPairText } from "./path";

interface PathDialogProps {
  path: Path;
  onClose: () => void;
}

const tickedIn = (form: FormValues): PortPair[] =>
  form.all("ports").map((key) => {
    const [source = "", target = ""] = key.split(":");
    return { source, target };
  });

/** The port pairs that a path has, ticked, and the others that a link joins. */
function PortChoices({ lssPair, has = [] }: { lssPair: LssPair | undefined; has?: PortPair[] }) {
  const linked = useQuery(
    trpc.paths.availablePorts.queryOptions(
      lssPair ? { source: lssPair.source, target: lssPair.target } : skipToken,
      SNAPSHOT,
    ),
  );
  const choices = distinctPorts([...has, ...(linked.data ?? [])]);
  return (
    <FieldGroup legend="Port pairs (source:target)">
      {!lssPair && <p className="text-muted">Choose both LSSs to see the ports that join them.</p>}
      <div className="grid gap-x-3 empty:hidden sm:grid-cols-2">
        {choices.map((ports) => (
          <CheckField
            key={portPairKey(ports)}
            name="ports"
            value={portPairKey(ports)}
            label={<PortPairText ports={ports} />}
            help={linked.data && !hasPortPair(linked.data, ports) ? "No working link" : undefined}
            defaultChecked={hasPortPair(has, ports)}
            className="min-h-7"
          />
        ))}
      </div>
      {linked.isLoading && <Progress label="Asking the source system for its links" />}
      {linked.data?.length === 0 && <p>No working link joins these LSSs.</p>}
      <ErrorNotice error={linked.error} />
    </FieldGroup>
  );
}

const UNCHOSEN = { value: "", label: "Choose…" };

function EndFields(props: { name: string; label: string; onChoose: (lss: string) => void }) {
  const { name, label, onChoose } = props;
  const [system, setSystem] = useState("");
  const systems = useDsSystems() ?? [];
  const lsses = useContainers(system).map(({ id, number, format }) => ({
    value: id,
    label: `${number} (${format})`,
  }));
  return (
    <div className="grid gap-3 sm:grid-cols-[2fr_1fr]">
      <SelectField
        name={`${name}System`}
        label={`${label} system`}
        required
        choices={[UNCHOSEN, ...systems.map(systemChoice)]}
        onChange={({ target }) => {
          setSystem(target.value);
          onChoose("");
        }}
      />
      <SelectField
        key={system}
        name={name}
        label={`${label} LSS`}
        required
        disabled={!system}
        choices={[UNCHOSEN, ...lsses]}
        onChange={({ target }) => onChoose(target.value)}
      />
    </div>
  );
}

export function AddPath({ onClose }: { onClose: () => void }) {
  const [source, setSource] = useState("");
  const [target, setTarget] = useState("");
  const lssPair = source && target ? { source, target } : undefined;
  const add = useMutation(trpc.paths.change.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Add path"
      description="A path runs one way. If these LSSs have one already, it keeps its ports as well."
      submit="Add path"
      mutation={add}
      onClose={onClose}
      onSubmit={(form) => add.mutate({ source, target, add: tickedIn(form) })}
    >
      <EndFields name="source" label="Source" onChoose={setSource} />
      <EndFields name="target" label="Target" onChoose={setTarget} />
      <PortChoices key={lssPair && lssPairKey(lssPair)} lssPair={lssPair} />
    </FormDialog>
  );
}

export function ChangePath({ path, onClose }: PathDialogProps) {
  // Only the difference is sent, so a port that someone else adds meanwhile is kept.
  const [{ source, target, ports, state }] = useState(path);
  const change = useMutation(trpc.paths.change.mutationOptions(toastThen(onClose)));
  const isMissing = state === "missing";
  return (
    <FormDialog
      title="Change ports"
      description={`${pathName(path)}. ${isMissing ? "Saving makes the path now, and restarts no pairs." : "Pairs go on copying over the ports that stay."}`}
      submit="Save"
      mutation={change}
      onClose={onClose}
      onSubmit={(form) => {
        const ticked = tickedIn(form);
        const add = ticked.filter((one) => isMissing || !hasPortPair(ports, one));
        const remove = distinctPorts(ports).filter((one) => !hasPortPair(ticked, one));
        if (add.length + remove.length === 0) onClose();
        else change.mutate({ source, target, add, remove });
      }}
    >
      <PortChoices lssPair={path} has={ports} />
    </FormDialog>
  );
}

export function RemovePath({ path, onClose }: PathDialogProps) {
  const { source, target, sessions } = path;
  const remove = useMutation(trpc.paths.remove.mutationOptions(toastThen(onClose)));
  const users = sessions.length > 0 ? `It is used by ${listed(sessions)}` : "No session uses it";
  return (
    <FormDialog
      title="Remove this path?"
      description={`${pathName(path)}, with all its ports. ${users}. A path that carries running pairs is not removed.`}
      submit="Remove path"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ source, target })}
    />
  );
}
