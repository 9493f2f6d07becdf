"use client";

import clsx from "clsx";
import { Ellipsis } from "lucide-react";
import { DropdownMenu as Menu } from "radix-ui";
import { useRef } from "react";
import type { SnapshotAction } from "@/server/domain/planning/snapshots";
import { ACTION_WORDS } from "@/server/domain/snapshots/actions";
import type { Group } from "./fields";

const isDestructive = ({ action }: Group["actions"][number]) =>
  ACTION_WORDS[action].destructive ?? false;

/** From the harmless to the final. */
const ORDER: SnapshotAction[] = [
  ...(["rename", "set_priority", "duplicate", "unlock", "lock"] as const),
  ...(["overwrite", "restore", "disband", "delete"] as const),
];

export function ActionMenu(props: { group: Group; onChoose: (action: SnapshotAction) => void }) {
  const { group, onChoose } = props;
  const actions = ORDER.flatMap((action) => group.actions.filter((one) => one.action === action));
  // A dialog opens once the menu has handed the focus back, so that it has somewhere to return it.
  const chosen = useRef<SnapshotAction>(undefined);
  function onClosed() {
    const action = chosen.current;
    chosen.current = undefined;
    if (action) setTimeout(() => onChoose(action));
  }
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger
        aria-label={`Actions for ${group.name}`}
        className="text-muted hover:bg-sunken hover:text-ink inline-flex size-7 items-center justify-center rounded-md"
      >
        <Ellipsis className="size-4" />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={onClosed}
          className="bg-surface text-ink z-30 w-64 rounded-lg border p-1 shadow-lg"
        >
          {actions.map((one) => (
            <Menu.Item
              key={one.action}
              disabled={one.unavailable !== null}
              onSelect={() => (chosen.current = one.action)}
              className={clsx(
                "data-highlighted:bg-sunken rounded px-2 py-1.5 -outline-offset-2",
                one.unavailable ? "text-muted cursor-not-allowed" : "cursor-pointer",
                !one.unavailable && isDestructive(one) && "text-danger",
              )}
            >
              {one.label}
              {one.unavailable && <span className="block text-xs">{one.unavailable}</span>}
            </Menu.Item>
          ))}
        </Menu.Content>
      </Menu.Portal>
    </Menu.Root>
  );
}
