import { useMutation, useQuery } from "@tanstack/react-query";
import { Archive, Trash2 } from "lucide-react";
import { trpc } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Notice } from "@/components/ui/notice";
import { Details, Panel } from "@/components/ui/page";
import { Empty, Loaded } from "@/components/ui/states";
import { TOAST_OUTCOME, toastThen } from "@/components/ui/toast";
import { MOST_DAILY_BACKUPS } from "@/server/domain/operations";
import { FileTable } from "./file-table";

export function Backups() {
  const query = useQuery(trpc.backups.list.queryOptions());
  const make = useMutation(trpc.backups.make.mutationOptions(TOAST_OUTCOME));
  const actions = (
    <>
      <DialogButton
        small
        dialog={(close) => <Schedule kept={query.data?.dailyKept} onClose={close} />}
      >
        Daily backups
      </DialogButton>
      <Button small variant="primary" busy={make.isPending} onClick={() => make.mutate()}>
        Back up now
      </Button>
    </>
  );
  return (
    <Panel title="Backups" actions={actions} flush>
      <Loaded query={query}>
        {({ rows, folder, dailyKept, failure }) => (
          <>
            <div className="space-y-3 border-b p-4">
              {failure && <Notice tone="danger">{failure}</Notice>}
              <Details
                items={{
                  Daily: dailyKept > 0 ? `On, keeping the newest ${dailyKept}` : "Off",
                  Folder: <span className="font-mono text-xs">{folder}</span>,
                  "Keep safe":
                    "Copy backups to another site. Keep the data folder’s secret.key too, apart from them: a restore without it asks for every storage system’s password again.",
                }}
              />
            </div>
            {rows.length === 0 ? (
              <Empty icon={Archive} title="No backup has been made" />
            ) : (
              <FileTable label="Backups" shelf="backups" rows={rows} action={removing} />
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}

const removing = (name: string) => (
  <DialogButton
    small
    variant="quiet"
    icon={Trash2}
    aria-label={`Delete ${name}`}
    dialog={(close) => <Remove name={name} onClose={close} />}
  />
);

function Remove({ name, onClose }: { name: string; onClose: () => void }) {
  const remove = useMutation(trpc.backups.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Delete this backup?"
      description={`${name} is deleted from the server, and cannot be brought back.`}
      submit="Delete"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}

function Schedule({ kept, onClose }: { kept: number | undefined; onClose: () => void }) {
  const schedule = useMutation(trpc.backups.schedule.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Daily backups"
      description="Older daily backups are deleted once a new one is whole. Those made on request stay."
      submit="Save"
      mutation={schedule}
      onClose={onClose}
      onSubmit={({ text }) => schedule.mutate({ dailyKept: Number(text("dailyKept")) })}
    >
      <TextField
        name="dailyKept"
        label="How many to keep"
        help="With 0, none is made."
        type="number"
        required
        min={0}
        max={MOST_DAILY_BACKUPS}
        defaultValue={kept}
      />
    </FormDialog>
  );
}
