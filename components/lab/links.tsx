"use client";

import { useMutation } from "@tanstack/react-query";
import { Gauge, Scissors } from "lucide-react";
import { SessionLinks } from "@/components/sessions/session-link";
import { systemName } from "@/components/storage/system";
import { Badge } from "@/components/ui/badge";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { Panel } from "@/components/ui/page";
import { toastThen } from "@/components/ui/toast";
import { familyOf, numberOf, systemOf } from "@/server/domain/ids";
import { listed } from "@/server/domain/words";
import { lab, type LabView, THEN_REFRESH, useOnlyLooking } from "./client";

type Link = LabView["links"][number];

export function Links({ links, systems }: LabView) {
  const linked = systems.filter(({ id }) => links.some((link) => link.systems.includes(id)));
  const isMixed = new Set(linked.map(({ id }) => familyOf(id))).size > 1;
  /** Its site's name is enough for a system that is the only one of its family there with a link. */
  const endName = (id: string) => {
    const site = linked.find((system) => system.id === id)?.site;
    const peers = linked.filter((one) => one.site === site && familyOf(one.id) === familyOf(id));
    return site && peers.length === 1 ? site : systemName(id);
  };
  const nameOf = ({ systems: ends }: Link) =>
    ends.map(endName).join(" – ") + (isMixed ? ` (${familyOf(ends[0]).toUpperCase()})` : "");
  return (
    <Panel title="Links" flush>
      {links.length === 0 && (
        <p className="text-muted p-4">A link appears here once a mirror session has copy sets.</p>
      )}
      <ul className="divide-y empty:hidden">
        {links.map((link) => (
          <Row key={link.systems.join()} link={link} name={nameOf(link)} />
        ))}
      </ul>
    </Panel>
  );
}

function Row({ link, name }: { link: Link; name: string }) {
  const { sessions, isCut, isPartlyCut, mibPerSecond } = link;
  const unavailable = useOnlyLooking() || (isCut && "It is cut.");
  return (
    <li className="grid items-center gap-x-6 gap-y-1 px-4 py-1.5 sm:grid-cols-[11rem_1fr]">
      <h3 className="font-semibold wrap-anywhere">{name}</h3>
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <SessionLinks names={sessions} />
        {(isCut || isPartlyCut) && <Badge tone="danger">{isCut ? "Cut" : "Partly cut"}</Badge>}
        {mibPerSecond !== undefined && <Badge tone="warning">{mibPerSecond} MiB/s</Badge>}
        <span className="ml-auto flex gap-2">
          <DialogButton
            small
            icon={Gauge}
            aria-label={`Limit ${name}`}
            unavailable={unavailable}
            dialog={(close) => <LimitDialog link={link} name={name} close={close} />}
          >
            Limit
          </DialogButton>
          <DialogButton
            small
            icon={Scissors}
            aria-label={`Cut ${name}`}
            unavailable={unavailable}
            dialog={(close) => <CutDialog link={link} name={name} close={close} />}
          >
            Cut
          </DialogButton>
        </span>
      </div>
    </li>
  );
}

interface LinkDialogProps {
  link: Link;
  name: string;
  close: () => void;
}

function CutDialog({ link: { systems, lsss }, name, close }: LinkDialogProps) {
  const cut = useMutation(lab.cutLink.mutationOptions({ ...toastThen(close), ...THEN_REFRESH }));
  const choices = lsss.map(({ id, sessions }) => ({
    value: id,
    label: `LSS ${numberOf(id)} of ${systemName(systemOf(id))} (${listed(sessions)})`,
  }));
  function submit(lss: string) {
    const [one, other] = systems;
    if (!lss) cut.mutate({ systems });
    else
      cut.mutate({ systems: systemOf(lss) === one ? systems : [other, one], lss: numberOf(lss) });
  }
  return (
    <FormDialog
      title={`Cut ${name}`}
      description="Copying stops in both directions until you heal. Both systems still answer Lockstep."
      submit="Cut"
      mutation={cut}
      onSubmit={({ text }) => submit(text("lss"))}
      onClose={close}
    >
      {choices.length > 0 && (
        <SelectField
          name="lss"
          label="What to cut"
          help="One LSS is the harder case: the others would copy on without it, were they not frozen."
          choices={[{ value: "", label: "The whole link" }, ...choices]}
        />
      )}
    </FormDialog>
  );
}

function LimitDialog({ link: { systems, mibPerSecond = 1 }, name, close }: LinkDialogProps) {
  const limit = useMutation(
    lab.limitLink.mutationOptions({ ...toastThen(close), ...THEN_REFRESH }),
  );
  return (
    <FormDialog
      title={`Limit ${name}`}
      description="Global Mirror and first copies slow down until you heal. A Metro Mirror pair that is in sync does not."
      submit="Limit"
      mutation={limit}
      onSubmit={({ text }) => limit.mutate({ systems, mibPerSecond: Number(text("mibPerSecond")) })}
      onClose={close}
    >
      <TextField
        name="mibPerSecond"
        label="Bandwidth (MiB/s)"
        help="At its usual pace, one application needs 3.2. With 0, nothing gets through."
        type="number"
        step="any"
        required
        defaultValue={mibPerSecond}
      />
    </FormDialog>
  );
}
