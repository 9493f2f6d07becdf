"use client";

import { useMutation } from "@tanstack/react-query";
import clsx from "clsx";
import { Lock } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { trpc } from "@/components/api/client";
import { chosenLocations, LocationFields } from "@/components/session/location-fields";
import { changedOptions, OptionFields, optionsOn } from "@/components/session/option-fields";
import { type SessionType, useSessionTypes } from "@/components/session/session";
import { useMay } from "@/components/shell/user";
import { useSystems } from "@/components/storage/system";
import { Button, LinkButton } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Form, FormError, type FormValues } from "@/components/ui/form";
import { Page } from "@/components/ui/page";
import { Empty, Loaded } from "@/components/ui/states";
import { toastMessages } from "@/components/ui/toast";
import { leave, useUnsaved } from "@/components/ui/unsaved";
import { ACCESS } from "@/server/domain/connections";
import { FAMILIES, type Family, familyOf } from "@/server/domain/ids";
import { sessionHref } from "./session-link";
import { FamilyChooser, TypeChooser } from "./type-chooser";

/** The last step is the new session's own page. */
const STEPS = ["Type", "Name and options", "Copy sets"];

export function NewSessionPage() {
  const types = useSessionTypes();
  return (
    <Page title="New session" parent={{ href: "/sessions", label: "Sessions" }}>
      {useMay("operate") ? (
        <Loaded query={types}>{(loaded) => <Wizard types={loaded} />}</Loaded>
      ) : (
        <Empty icon={Lock} tone="neutral" title="A monitor cannot create sessions" />
      )}
    </Page>
  );
}

function Wizard({ types }: { types: SessionType[] }) {
  const systems = useSystems()?.map(({ id }) => familyOf(id));
  const [chosenFamily, setFamily] = useState<Family>();
  const family = chosenFamily ?? FAMILIES.find((one) => systems?.includes(one)) ?? "ds";
  const offered = types.filter(({ families }) => families.includes(family));
  const [code, setCode] = useState<string>();
  const type = offered.find((one) => one.code === code);
  const [step, setStep] = useState(0);
  return (
    <div className="bg-surface max-w-6xl rounded-lg border">
      <ol aria-label="Steps" className="flex flex-wrap gap-x-6 gap-y-1 border-b px-4 py-3">
        {STEPS.map((title, index) => (
          <li
            key={title}
            aria-current={index === step ? "step" : undefined}
            className={clsx("flex gap-2 font-medium", index !== step && "text-muted")}
          >
            <span
              className={clsx(
                "size-5 rounded-full text-center text-xs leading-5",
                index === step ? "bg-accent-solid text-white" : "bg-sunken",
              )}
            >
              {index + 1}
            </span>
            {title}
          </li>
        ))}
      </ol>
      {step === 1 && type ? (
        <Particulars type={type} family={family} onBack={() => setStep(0)} />
      ) : (
        <Form error={null} onSubmit={() => setStep(1)}>
          <div className="space-y-4 p-4">
            <FamilyChooser systems={systems} chosen={family} onChoose={setFamily} />
            <TypeChooser types={offered} chosen={type} onChoose={(one) => setCode(one.code)} />
          </div>
          <Footer>
            <LinkButton href="/sessions">Cancel</LinkButton>
            <Button type="submit" variant="primary" unavailable={!type && "Choose a type first."}>
              Next
            </Button>
          </Footer>
        </Form>
      )}
    </div>
  );
}

function Footer({ children }: { children: ReactNode }) {
  return (
    <div className="bg-surface sticky bottom-0 flex justify-end gap-2 rounded-b-lg border-t px-4 py-3">
      {children}
    </div>
  );
}

function Particulars(props: { type: SessionType; family: Family; onBack: () => void }) {
  const { type, family, onBack } = props;
  const options = optionsOn(family, type);
  const router = useRouter();
  const create = useMutation(
    trpc.sessions.create.mutationOptions({
      onSuccess(answer, { name }) {
        toastMessages(answer);
        router.push(sessionHref(name, { tab: "copy-sets" }));
      },
    }),
  );
  const [isChanged, setChanged] = useState(false);
  useUnsaved(isChanged && !create.isSuccess);
  const submit = (form: FormValues) =>
    create.mutate({
      type: type.code,
      name: form.text("name").trim(),
      description: form.text("description"),
      locations: chosenLocations(type.roles, form),
      options: changedOptions(options, form),
    });
  return (
    <Form error={create.error} onSubmit={submit} onChange={() => setChanged(true)}>
      <div className="space-y-4 p-4">
        <div>
          <h2 className="text-base font-semibold">
            {type.name} <span className="text-muted font-normal">on {ACCESS[family].name}</span>
          </h2>
          <p className="text-muted">{type.summary}</p>
        </div>
        <div className="grid gap-4 sm:grid-cols-3">
          <TextField name="name" label="Name" autoFocus required />
          <TextField name="description" label="Description (optional)" className="sm:col-span-2" />
          <LocationFields roles={type.roles} />
        </div>
        {options.length > 0 && (
          <details open={create.isError || undefined} className="border-t pt-3">
            <summary className="w-fit rounded-xs py-1 font-medium">
              Options{" "}
              <span className="text-muted font-normal">
                (they have defaults, and can be changed later)
              </span>
            </summary>
            <OptionFields options={options} />
          </details>
        )}
        <FormError error={create.error} />
      </div>
      <Footer>
        <Button onClick={() => leave(onBack)}>Back</Button>
        <Button type="submit" variant="primary" busy={create.isPending || create.isSuccess}>
          Create session
        </Button>
      </Footer>
    </Form>
  );
}
