import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { TextFile } from "@/components/ui/text-file";

interface ShownOnceProps {
  title: string;
  description: string;
  fileName: string;
  text: string;
  onClose: () => void;
}

/** A secret that the server has kept only the hash of. */
export function ShownOnce({ description, onClose, ...file }: ShownOnceProps) {
  return (
    <Dialog title="This is shown only once" description={description} onClose={onClose}>
      <DialogBody>
        <TextFile {...file} />
      </DialogBody>
      <DialogFooter>
        <Button variant="primary" onClick={onClose}>
          I have saved it
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
