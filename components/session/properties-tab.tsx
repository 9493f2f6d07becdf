import { useMutation } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { Details, None, Panel } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { toastThen } from "@/components/ui/toast";
import { ACCESS } from "@/server/domain/connections";
import { changedLocations, LocationFields } from "./location-fields";
import {
  changedOptions,
  choiceLabel,
  OptionFields,
  OptionFieldsByFamily,
  optionsOn,
} from "./option-fields";
import { inGroups } from "./option-groups";
import { type Session, type SessionProps, type SessionType, useSessionTypes } from "./session";

interface PropertiesProps extends SessionProps {
  type: SessionType;
}

export function PropertiesTab({ session }: SessionProps) {
  return (
    <Loaded query={useSessionTypes()}>
      {(types) => {
        const type = types.find(({ code }) => code === session.type);
        return (
          type && (
            <Properties
              session={session}
              type={{ ...type, options: optionsOn(session.family, type) }}
            />
          )
        );
      }}
    </Loaded>
  );
}

type OptionColumn = Column<SessionType["options"][number]>;

const FAMILY_COLUMN: OptionColumn = {
  header: "Applies on",
  cell: ({ family }) => ACCESS[family].name,
};

const optionColumns = (session: Session): OptionColumn[] => [
  { header: "Option", cell: ({ label }) => label, className: "font-medium sm:w-1/5" },
  ...(session.family ? [] : [FAMILY_COLUMN]),
  {
    header: "Value",
    cell: (option) => {
      const value = session.options[option.name] ?? option.default;
      return "unit" in option ? `${value} ${option.unit}` : choiceLabel(String(value));
    },
    className: "whitespace-nowrap sm:w-24",
  },
  { header: "Meaning", cell: ({ help }) => help, className: "min-w-56 text-muted" },
  {
    header: "chsess",
    cell: ({ name }) => <code className="text-xs whitespace-nowrap">-{name}</code>,
    className: "sm:w-52",
  },
];

function Properties({ session, type }: PropertiesProps) {
  const locations = session.sites.map(
    ({ site }) => [`Site ${site} location`, session.locations[site] ?? "Anywhere"] as const,
  );
  const { container } = ACCESS[session.family ?? "ds"];
  const placements = session.placements
    .flatMap(({ role, pools, consistencyGroups }) => [
      [
        `${role} ${container}`,
        pools.map(({ id, name }) => (name ? `${name} (${id})` : id)).join(", "),
      ] as const,
      [`${role} consistency group`, consistencyGroups.join(", ")] as const,
    ])
    .filter(([, names]) => names !== "");
  const change = session.mayOperate && (
    <DialogButton
      small
      icon={Pencil}
      dialog={(close) => <ChangeProperties session={session} type={type} onClose={close} />}
    >
      Change
    </DialogButton>
  );
  return (
    <Panel title="Properties" actions={change} flush>
      <div className="p-4 not-last:border-b">
        <Details
          items={{
            Type: `${type.name} (${type.code})`,
            Description: session.description || <None />,
            ...Object.fromEntries([...locations, ...placements]),
          }}
        />
      </div>
      {inGroups(type.options).map(({ title, options }) => (
        <div key={title} className="not-last:border-b">
          {title && <h3 className="px-4 pt-3 pb-2 font-semibold">{title}</h3>}
          <Table
            label={title || "Options"}
            columns={optionColumns(session)}
            rows={options}
            rowKey={({ name }) => name}
          />
        </div>
      ))}
    </Panel>
  );
}

function ChangeProperties({ session, type, onClose }: PropertiesProps & { onClose: () => void }) {
  // Changes are measured from what the form showed, so that they undo nobody else's.
  const [{ name, description, locations, options }] = useState(session);
  const update = useMutation(trpc.sessions.update.mutationOptions(toastThen(onClose)));
  const Options = session.family ? OptionFields : OptionFieldsByFamily;
  const sites = { roles: type.roles, values: locations };
  const save = (form: FormValues) =>
    update.mutate({
      name,
      description: form.text("description") === description ? undefined : form.text("description"),
      locations: changedLocations(sites, form),
      options: changedOptions(type.options, form, options),
    });
  return (
    <FormDialog
      wide
      guarded
      title={`Properties of ${name}`}
      description={type.name}
      submit="Save"
      mutation={update}
      onSubmit={save}
      onClose={onClose}
    >
      <TextField name="description" label="Description" defaultValue={description} />
      <div className="grid gap-4 sm:grid-cols-3">
        <LocationFields {...sites} />
      </div>
      {type.options.length > 0 && (
        <div className="border-t">
          <Options options={type.options} values={options} />
        </div>
      )}
    </FormDialog>
  );
}
