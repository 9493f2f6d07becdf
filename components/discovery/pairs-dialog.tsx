import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { VolumeLabel } from "@/components/ui/element-id";
import { Pager } from "@/components/ui/pager";
import { Loaded } from "@/components/ui/states";
import { Table } from "@/components/ui/table";
import type { RoleVolumes } from "@/server/domain/roles";

const LIMIT = 25;

export function PairsDialog(props: { id: string; name: string; onClose: () => void }) {
  const { id, name, onClose } = props;
  const [page, setPage] = useState(1);
  const paging = { offset: (page - 1) * LIMIT, limit: LIMIT };
  const query = useQuery(
    trpc.discovery.pairs.queryOptions({ id, ...paging }, { placeholderData: keepPreviousData }),
  );
  return (
    <Dialog wide title={name} description="The copy sets that it would make." onClose={onClose}>
      <DialogBody>
        <Loaded query={query}>
          {({ rows, total, roles, names }) => (
            <div className="overflow-hidden rounded-lg border">
              <Table
                label="Copy sets"
                rows={rows}
                rowKey={({ H1 }) => H1}
                columns={roles.map((role) => ({
                  header: role,
                  cell: ({ [role]: volume }: RoleVolumes) =>
                    volume && <VolumeLabel id={volume} names={names} />,
                }))}
              />
              <Pager {...paging} total={total} onPage={setPage} />
            </div>
          )}
        </Loaded>
      </DialogBody>
      <DialogFooter>
        <Button onClick={onClose}>Close</Button>
      </DialogFooter>
    </Dialog>
  );
}
