import { FileUp } from "lucide-react";

interface FileChooserProps {
  /** What is to be chosen, if not "a CSV file". */
  kind?: string;
  /** What the file should hold. */
  hint: string;
  onChoose: (file: File) => void;
}

export function FileChooser({ kind = "a CSV file", hint, onChoose }: FileChooserProps) {
  return (
    <label className="border-edge outline-accent hover:bg-canvas relative flex flex-col items-center gap-1 rounded-lg border border-dashed px-4 py-8 text-center has-focus-visible:outline-2">
      <FileUp className="text-accent mb-1 size-5" />
      <span className="font-medium">Choose {kind}, or drop one here</span>
      <span className="text-muted wrap-anywhere">{hint}</span>
      <input
        type="file"
        autoFocus
        className="absolute inset-0 cursor-pointer opacity-0"
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) onChoose(file);
          // So that the same file can be chosen again once it is corrected.
          target.value = "";
        }}
      />
    </label>
  );
}
