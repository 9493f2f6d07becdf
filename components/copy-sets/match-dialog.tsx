import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { type System, systemChoice, useLsses, useSystems } from "@/components/storage/system";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { Form, FormError, type FormValues } from "@/components/ui/form";
import { useSelection } from "@/components/ui/selection";
import { Loading } from "@/components/ui/states";
import type { Inputs } from "@/server/api/trpc/router";
import type { SiteView } from "@/server/domain/views";
import { listed } from "@/server/domain/words";
import { REPORT_ROWS } from "./report";
import { Review } from "./review";

type Selection = Inputs["copySets"]["match"]["selection"];

export function MatchDialog({ session, onClose }: SessionProps & { onClose: () => void }) {
  const systems = useSystems();
  const leftOut = useSelection();
  const match = useMutation({
    mutationFn: (selection: Selection) =>
      api.copySets.match.query({ session: session.name, selection, ...REPORT_ROWS }),
    onSuccess: leftOut.clear,
  });
  const selectionIn = ({ text }: FormValues): Selection =>
    Object.fromEntries(
      session.sites.flatMap(({ site, roles }) =>
        roles.map((role) => [
          role,
          { system: text(`site${site}`), ranges: text(`selection.${role}.ranges`) },
        ]),
      ),
    );
  const add = (selection: Selection) =>
    api.copySets.add.mutate({ session: session.name, selection, except: leftOut.keys, limit: 0 });
  return (
    <Dialog
      wide
      title="Add copy sets"
      description={
        match.isSuccess
          ? "Untick any match that you do not want. Nothing has been added yet."
          : "Give volumes (1000-103F, 1100) or whole LSSs (10, 12-13) for each role. They are matched in order."
      }
      onClose={onClose}
    >
      {match.isSuccess && (
        <Review
          report={match.data}
          leftOut={leftOut}
          add={() => add(match.variables)}
          onBack={match.reset}
          onClose={onClose}
        />
      )}
      {/* Hidden rather than removed, so that Back finds it as it was. */}
      <Form
        error={match.error}
        onSubmit={(form) => match.mutate(selectionIn(form))}
        className={match.isSuccess ? "hidden" : "flex min-h-0 flex-col"}
      >
        <DialogBody>
          {systems ? (
            <div className="grid gap-3 md:auto-cols-fr md:grid-flow-col">
              {session.sites.map((site) => (
                <SiteFields key={site.site} site={site} systems={systems} />
              ))}
            </div>
          ) : (
            <Loading />
          )}
          <FormError error={match.error} />
        </DialogBody>
        <DialogFooter>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" busy={match.isPending}>
            Match
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}

const describeLsses = (lsses: { number: string; format: string }[]) =>
  [...new Set(lsses.map(({ format }) => format))]
    .map((format) => {
      const numbers = lsses.filter((lss) => lss.format === format).map(({ number }) => number);
      return `${format} LSSs: ${listed(numbers, 12)}.`;
    })
    .join(" ");

/** A site's roles are FlashCopy partners, so they share one system. */
function SiteFields({ site, systems }: { site: SiteView; systems: System[] }) {
  const there = systems.filter(({ location }) => location !== null && location === site.location);
  const [system, setSystem] = useState(site.systems[0]?.id ?? there[0]?.id ?? "");
  const lsses = useLsses(system);
  return (
    <fieldset className="bg-canvas flex min-w-0 flex-col gap-3 rounded-lg border p-3">
      <legend className="float-left text-base font-semibold">Site {site.site}</legend>
      <SelectField
        name={`site${site.site}`}
        label="Storage system"
        help={lsses.length > 0 && describeLsses(lsses)}
        choices={[{ value: "", label: "Choose one" }, ...systems.map(systemChoice)]}
        value={system}
        required
        onChange={(event) => setSystem(event.target.value)}
      />
      {site.roles.map((role) => (
        <TextField
          key={role}
          name={`selection.${role}.ranges`}
          label={`${role} volumes or LSSs`}
          mono
          required
        />
      ))}
    </fieldset>
  );
}
