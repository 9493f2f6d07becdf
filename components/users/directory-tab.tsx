import { useMutation, useQuery } from "@tanstack/react-query";
import { BookUser } from "lucide-react";
import { trpc } from "@/components/api/client";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { Details, Panel } from "@/components/ui/page";
import { Empty, Loaded } from "@/components/ui/states";
import { toastThen } from "@/components/ui/toast";
import { DirectoryDialog } from "./directory-dialog";
import { GrantRole } from "./roles-tab";

export function DirectoryTab() {
  const query = useQuery(trpc.access.directory.get.queryOptions());
  return (
    <Loaded query={query}>
      {({ settings }) => (
        <Panel
          title="LDAP or Active Directory"
          className="max-w-3xl"
          actions={
            <>
              {settings && (
                <>
                  <DialogButton small dialog={(close) => <TurnOff onClose={close} />}>
                    Turn off
                  </DialogButton>
                  <DialogButton small dialog={(close) => <GrantRole onClose={close} />}>
                    Add directory role
                  </DialogButton>
                </>
              )}
              <DialogButton
                small
                variant="primary"
                dialog={(close) => <DirectoryDialog stored={settings} onClose={close} />}
              >
                {settings ? "Test or change" : "Set up"}
              </DialogButton>
            </>
          }
        >
          {settings ? (
            <Details
              items={{
                Servers: settings.urls.join(", "),
                "Search account": settings.bindDn,
                "User base": settings.userBase,
                "Name attribute": settings.userAttribute,
                "User filter": settings.userFilter,
                "Group base": settings.groupBase,
                "Group filter": settings.groupFilter,
              }}
            />
          ) : (
            <Empty icon={BookUser} title="Only local users can sign in">
              With a directory, people sign in with its passwords and get the roles of its groups.
              Local users go on working, even while it is down.
            </Empty>
          )}
        </Panel>
      )}
    </Loaded>
  );
}

function TurnOff({ onClose }: { onClose: () => void }) {
  const remove = useMutation(trpc.access.directory.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Turn directory sign-in off?"
      description="Its users are signed out at once, and their API tokens are revoked."
      submit="Turn off"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate()}
    />
  );
}
