import { useMutation } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import { api } from "@/components/api/client";
import { problemOf } from "@/components/api/problem";
import { Button } from "@/components/ui/button";
import { SelectField, TextField } from "@/components/ui/fields";
import { Form, FormError, type FormValues } from "@/components/ui/form";
import { Panel } from "@/components/ui/page";
import { type Column, Table } from "@/components/ui/table";
import { TextFile } from "@/components/ui/text-file";
import { useUnsaved } from "@/components/ui/unsaved";
import { oneOf } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { RELEASES, ZOS_DEFAULTS } from "@/server/domain/zos/defaults";
import { RETURN_CODES } from "@/server/domain/zos/return-codes";

const FIELDS = {
  host: { label: "Host name", required: true, help: "What Lockstep will connect to." },
  userId: { label: "Agent’s user ID", required: true, help: "It will own the key ring." },
  jobName: { label: "Agent’s job name" },
  port: { label: "Agent’s port", type: "number" },
};

const MORE_FIELDS = {
  address: { label: "IP address", help: "To connect by address too." },
  organization: { label: "Organization" },
  ring: { label: "Key ring" },
  years: { label: "Years of validity", type: "number" },
  caLabel: { label: "CA’s label" },
  serverLabel: { label: "Certificate’s label" },
  exportDataSet: { label: "Data set for the CA", placeholder: "USERID.LOCKSTEP.CACERT" },
  clientCaDataSet: {
    label: "Data set of the client CA",
    help: "With one, the host demands Lockstep’s client certificate.",
  },
};

const RELEASE_CHOICES = [
  { value: "V2R4", label: "V2R4 or later" },
  { value: "V2R1", label: "V2R1 to V2R3" },
];

const CODE_COLUMNS: Column<(typeof RETURN_CODES)[number]>[] = [
  { header: "Code", cell: ({ codes }) => codes, className: "whitespace-nowrap tabular-nums" },
  { header: "Likely cause", cell: ({ cause }) => cause },
  { header: "What to try", cell: ({ remedy }) => remedy },
];

const DEFAULTS: Partial<Record<string, string | number>> = ZOS_DEFAULTS;

function write({ text }: FormValues) {
  const given = Object.entries({ ...FIELDS, ...MORE_FIELDS }).flatMap(([name, field]) => {
    const value = text(name).trim();
    return value ? [[name, "type" in field ? Number(value) : value] as const] : [];
  });
  const release = oneOf(RELEASES, text("release"));
  return api.certificates.zosGuide.query({
    host: "",
    userId: "",
    ...Object.fromEntries(given),
    release,
  });
}

export function ZosTab() {
  const more = useRef<HTMLDetailsElement>(null);
  const guide = useMutation({
    mutationFn: write,
    onError(error) {
      const isHidden = Object.keys(problemOf(error).fields).some((name) => name in MORE_FIELDS);
      if (isHidden && more.current) more.current.open = true;
    },
  });
  const [isChanged, setChanged] = useState(false);
  useUnsaved(isChanged && !guide.isSuccess);
  function onChange() {
    setChanged(true);
    // What was written no longer matches the form.
    if (guide.isSuccess) guide.reset();
  }
  const fields = (all: Record<string, { label: string }>) =>
    Object.entries(all).map(([name, field]) => (
      <TextField key={name} name={name} defaultValue={DEFAULTS[name]} {...field} />
    ));
  return (
    <>
      <p className="text-muted max-w-4xl">
        Lockstep reaches a host through its own agent, not through IBM’s HyperSwap address space,
        whose protocol is unpublished. This writes the RACF commands and the AT-TLS policy that put
        TLS in front of that agent. They have not been run on z/OS, so have them reviewed.
      </p>
      <Panel title="The host">
        <Form onChange={onChange} error={guide.error} onSubmit={guide.mutate} className="space-y-4">
          <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-5">
            {fields(FIELDS)}
            <SelectField name="release" label="z/OS release" choices={RELEASE_CHOICES} />
          </div>
          <details ref={more}>
            <summary className="text-accent w-fit cursor-pointer font-medium">
              Names, labels and mutual TLS
            </summary>
            <div className="mt-3 grid gap-4 sm:grid-cols-2 lg:grid-cols-4">
              {fields(MORE_FIELDS)}
            </div>
          </details>
          <FormError error={guide.error} />
          <Button type="submit" variant="primary" busy={guide.isPending}>
            Write the set-up
          </Button>
        </Form>
      </Panel>
      {guide.data && <Guide {...guide.data} />}
      <Panel title="Return codes in EZD1286I and EZD1287I" flush>
        <p className="text-muted border-b px-4 py-2">
          AT-TLS logs these to syslogd when a handshake fails. The causes are likely ones; IBM’s
          System SSL and IP diagnosis manuals have the last word.
        </p>
        <Table
          label="Return codes"
          columns={CODE_COLUMNS}
          rows={RETURN_CODES}
          rowKey={({ codes }) => codes}
        />
      </Panel>
    </>
  );
}

function Guide({ steps, job, policy }: Outputs["certificates"]["zosGuide"]) {
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => list.current?.focus(), []);
  return (
    <>
      <Panel title="Steps">
        <ol
          ref={list}
          tabIndex={-1}
          className="list-decimal space-y-1 pl-5 wrap-anywhere outline-none"
        >
          {steps.map((step) => (
            <li key={step}>{step}</li>
          ))}
        </ol>
      </Panel>
      <div className="grid items-start gap-4 xl:grid-cols-2">
        <TextFile title="RACF job" fileName="lockstep-racf.jcl" text={job} />
        <TextFile title="AT-TLS policy" fileName="lockstep-at-tls.policy" text={policy} />
      </div>
    </>
  );
}
