import { Search } from "lucide-react";
import { useEffect, useState } from "react";
import { Palette } from "./palette";

const isShortcut = ({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent) =>
  (ctrlKey || metaKey) && !shiftKey && !altKey && key.toLowerCase() === "k";

export function PaletteButton({ onLeave }: { onLeave: () => void }) {
  const [isOpen, setIsOpen] = useState(false);
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      if (!isShortcut(event)) return;
      event.preventDefault();
      // This closes the palette, and leaves any other dialog, with what is typed in it, alone.
      setIsOpen(!document.querySelector("[role=dialog]"));
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  return (
    <>
      <button
        aria-haspopup="dialog"
        aria-keyshortcuts="Control+K Meta+K"
        onClick={() => setIsOpen(true)}
        className="rail-item lg:border-rail-ink/25 max-lg:w-auto! lg:h-8! lg:border"
      >
        <Search className="size-5 lg:size-4" />
        <span className="max-lg:sr-only">Search</span>
        <kbd aria-hidden className="ml-auto font-sans text-xs font-normal max-lg:hidden">
          {navigator.userAgent.includes("Mac") ? "⌘K" : "Ctrl K"}
        </kbd>
      </button>
      {isOpen && (
        <Palette
          onClose={() => setIsOpen(false)}
          onLeave={() => {
            setIsOpen(false);
            onLeave();
          }}
        />
      )}
    </>
  );
}
