import { useMutation, useQuery } from "@tanstack/react-query";
import { FileArchive } from "lucide-react";
import { trpc } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Details, Panel } from "@/components/ui/page";
import { Empty, Loaded } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import { TOAST_OUTCOME } from "@/components/ui/toast";
import { TRACE_MINUTES } from "@/server/domain/operations";
import { FileTable } from "./file-table";

export function Diagnostics() {
  const query = useQuery(trpc.diagnostics.list.queryOptions());
  const make = useMutation(trpc.diagnostics.makeLogPackage.mutationOptions(TOAST_OUTCOME));
  const trace = useMutation(trpc.diagnostics.trace.mutationOptions(TOAST_OUTCOME));
  const minutes = query.data?.tracingUntil ? 0 : TRACE_MINUTES.usual;
  const actions = (
    <>
      <Button small busy={trace.isPending} onClick={() => trace.mutate({ minutes })}>
        {minutes > 0 ? `Trace for ${minutes} minutes` : "Stop tracing"}
      </Button>
      <Button small busy={make.isPending} onClick={() => make.mutate()}>
        Make a log package
      </Button>
    </>
  );
  return (
    <Panel title="Diagnostics" actions={actions} flush>
      <Loaded query={query}>
        {({ rows, tracingUntil }) => (
          <>
            <div className="border-b p-4">
              <Details
                items={{
                  "Array tracing": tracingUntil ? (
                    <>
                      On until <Time at={tracingUntil} />
                    </>
                  ) : (
                    "Off. Recent traffic is still saved when a session suspends unexpectedly."
                  ),
                  "Log package":
                    "Logs, traces, events and the state of every session. It names users, addresses and volumes, and holds no password or key.",
                }}
              />
            </div>
            {rows.length === 0 ? (
              <Empty icon={FileArchive} title="Nothing has been saved" />
            ) : (
              <FileTable label="Diagnostic files" shelf="diagnostics" rows={rows} />
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}
