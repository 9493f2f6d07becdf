"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Check, ChevronsUpDown, CircleUser, KeyRound, LogOut, Smartphone } from "lucide-react";
import Link from "next/link";
import { DropdownMenu as Menu } from "radix-ui";
import { useState } from "react";
import { SNAPSHOT, trpc } from "@/components/api/client";
import { toastError } from "@/components/ui/toast";
import { forgetUnsaved, leave } from "@/components/ui/unsaved";
import { isInDirectory } from "@/server/domain/access";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { ChangePassword } from "./change-password";
import { applyTheme, currentTheme, THEMES } from "./theme";
import { useUser } from "./user";

const ITEM =
  "flex h-8 cursor-pointer items-center gap-2 rounded px-2 -outline-offset-2 data-highlighted:bg-sunken [&>svg]:size-4 [&>svg]:text-muted";

export function AccountMenu() {
  const user = useUser();
  const [theme, setTheme] = useState(currentTheme);
  const [changingPassword, setChangingPassword] = useState(false);
  const about = useQuery(trpc.server.about.queryOptions(undefined, SNAPSHOT)).data;
  const signOut = useMutation(
    // Loading afresh leaves nothing of this user's in the tab.
    trpc.auth.signOut.mutationOptions({
      onSuccess() {
        forgetUnsaved();
        location.assign("/");
      },
      onError: toastError,
    }),
  );
  function chooseTheme(chosen: string) {
    applyTheme(chosen);
    setTheme(chosen);
  }
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger className="rail-item h-12! text-left">
        <CircleUser className="size-4" />
        <span className="min-w-0 grow">
          <span className="sr-only">Account: </span>
          <span className="block truncate text-white">{user.name}</span>
          <span className="block text-xs font-normal">{ROLE_NAMES[user.role]}</span>
        </span>
        <ChevronsUpDown className="size-3.5" />
      </Menu.Trigger>
      <Menu.Content
        align="start"
        sideOffset={4}
        className="bg-surface text-ink z-30 w-56 rounded-lg border p-1 shadow-lg"
      >
        <Menu.Label className="eyebrow px-2 py-1.5">Theme</Menu.Label>
        <Menu.RadioGroup value={theme} onValueChange={chooseTheme}>
          {THEMES.map(({ value, label, icon: Icon }) => (
            <Menu.RadioItem key={value} value={value} className={ITEM}>
              <Icon />
              {label}
              <Menu.ItemIndicator className="ml-auto">
                <Check className="size-4" />
              </Menu.ItemIndicator>
            </Menu.RadioItem>
          ))}
        </Menu.RadioGroup>
        <Menu.Separator className="my-1 border-t" />
        {!isInDirectory(user.name) && (
          <Menu.Item className={ITEM} onSelect={() => setChangingPassword(true)}>
            <KeyRound />
            Change password
          </Menu.Item>
        )}
        <Menu.Item className={ITEM} asChild>
          <Link href="/account">
            <Smartphone />
            Codes and API tokens
          </Link>
        </Menu.Item>
        <Menu.Item className={ITEM} onSelect={() => leave(() => signOut.mutate())}>
          <LogOut />
          Sign out
        </Menu.Item>
        {about && (
          <Menu.Label className="text-muted mt-1 truncate border-t px-2 pt-2 pb-1 text-xs">
            Lockstep {about.version} on {about.hostName}
          </Menu.Label>
        )}
      </Menu.Content>
      {changingPassword && <ChangePassword onClose={() => setChangingPassword(false)} />}
    </Menu.Root>
  );
}
