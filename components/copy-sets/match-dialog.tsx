import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, trpc } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { useSystems } from "@/components/storage/system";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { SelectField } from "@/components/ui/fields";
import { Form, FormError, type FormValues } from "@/components/ui/form";
import { useSelection } from "@/components/ui/selection";
import { Loading } from "@/components/ui/states";
import type { Inputs } from "@/server/api/trpc/router";
import type { Site } from "@/server/domain/roles";
import type { SiteView } from "@/server/domain/views";
import { goesByName } from "@/server/domain/volume-references";
import { REPORT_ROWS } from "./report";
import { Review } from "./review";
import { SiteFields } from "./site-fields";

type Matching = Pick<Inputs["copySets"]["match"], "selection" | "inOrder">;

const PAIRINGS = [
  { value: "name", label: "By name: where the * stands for the same, or the names are equal" },
  { value: "order", label: "In order: the first with the first, whatever their names" },
];

const HOW = {
  ranges:
    "Give volumes (1000-103F, 1100) or whole LSSs (10, 12-13) for each role. They are matched in order.",
  names: "For each role, choose a pool or I/O group, give names (db_*, mail_1), or both.",
};

export function MatchDialog({ session, onClose }: SessionProps & { onClose: () => void }) {
  const systems = useUsableSystems(session);
  const [chosen, setChosen] = useState<Partial<Record<Site, string>>>({});
  const systemAt = ({ site, location, systems: used }: SiteView) =>
    chosen[site] ??
    used[0]?.id ??
    systems?.find((system) => location !== null && system.location === location)?.id ??
    "";
  const picked = session.sites.map(systemAt).filter(Boolean);
  const byName =
    picked.length > 0 ? picked.some(goesByName) : systems?.every(({ id }) => goesByName(id));
  const leftOut = useSelection();
  const match = useMutation({
    mutationFn: (matching: Matching) =>
      api.copySets.match.query({ session: session.name, ...matching, ...REPORT_ROWS }),
    onSuccess: leftOut.clear,
  });
  const matchingIn = ({ text }: FormValues): Matching => ({
    inOrder: text("pairing") === "order",
    selection: Object.fromEntries(
      session.sites.flatMap(({ site, roles }) =>
        roles.map((role) => [
          role,
          {
            system: text(`site${site}`),
            ranges: text(`selection.${role}.ranges`),
            container: text(`selection.${role}.container`) || undefined,
          },
        ]),
      ),
    ),
  });
  const add = (matching: Matching) =>
    api.copySets.add.mutate({ session: session.name, ...matching, except: leftOut.keys, limit: 0 });
  return (
    <Dialog
      wide
      guarded
      title="Add copy sets"
      description={
        match.isSuccess
          ? "Untick any match that you do not want. Nothing has been added yet."
          : HOW[byName ? "names" : "ranges"]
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
        onSubmit={(form) => match.mutate(matchingIn(form))}
        className={match.isSuccess ? "hidden" : "flex min-h-0 flex-col"}
      >
        <DialogBody>
          {systems ? (
            <div className="grid gap-3 md:auto-cols-fr md:grid-flow-col">
              {session.sites.map((site) => (
                <SiteFields
                  key={site.site}
                  site={site}
                  systems={systems}
                  system={systemAt(site)}
                  onSystem={(system) => setChosen({ ...chosen, [site.site]: system })}
                />
              ))}
            </div>
          ) : (
            <Loading />
          )}
          {byName && session.rolePairs.length > 0 && (
            <SelectField name="pairing" label="Pair the volumes" choices={PAIRINGS} />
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

/** The systems that this type of session can use, once they are known. */
function useUsableSystems({ type }: SessionProps["session"]) {
  const types = useQuery(trpc.sessions.types.queryOptions()).data;
  const systems = useSystems();
  const usable = types?.find(({ code }) => code === type)?.deviceTypes;
  return usable && systems?.filter(({ deviceType }) => usable.includes(deviceType));
}
