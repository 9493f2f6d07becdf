"use client";

import clsx from "clsx";
import { Menu, X } from "lucide-react";
import Link from "next/link";
import { type ReactNode, Suspense, useEffect, useState } from "react";
import { followChanges } from "@/components/api/live";
import { PaletteButton } from "@/components/palette/palette-button";
import { StandbyNotice } from "@/components/servers/standby-notice";
import { Loading } from "@/components/ui/states";
import { clearToasts, Toasts } from "@/components/ui/toast";
import { AccountMenu } from "./account-menu";
import { ConnectionLight, ConnectionNotice } from "./connection";
import { IdleNotice } from "./idle";
import { LeaveGuard } from "./leave-guard";
import { Logo } from "./logo";
import { Navigation } from "./navigation";
import { TroubleCount } from "./trouble-count";

/** All that surrounds a page: a rail at the side, which folds into a bar on a narrow screen. */
export function Frame({ children }: { children: ReactNode }) {
  const [unfolded, setUnfolded] = useState(false);
  const Toggle = unfolded ? X : Menu;
  useEffect(followChanges, []);
  useEffect(() => clearToasts, []);
  return (
    <div className="min-h-dvh lg:pl-48">
      <a
        href="#page"
        className="bg-surface fixed top-2 left-2 z-50 rounded-md px-3 py-2 font-medium not-focus:sr-only"
      >
        Skip to the page
      </a>
      <header className="bg-rail z-20 flex flex-col px-2 text-white lg:fixed lg:inset-y-0 lg:left-0 lg:w-48 lg:border-r">
        <div className="flex shrink-0 max-lg:items-center lg:flex-col lg:pb-2">
          <div className="flex h-14 grow items-center pl-2">
            <Logo />
          </div>
          <Link href="/" className="flex p-2.5 empty:hidden lg:hidden">
            <TroubleCount />
          </Link>
          <PaletteButton onLeave={() => setUnfolded(false)} />
          <button
            aria-label="Menu"
            aria-expanded={unfolded}
            onClick={() => setUnfolded(!unfolded)}
            className="rail-item w-auto! lg:hidden"
          >
            <Toggle className="size-5" />
          </button>
        </div>
        <div
          className={clsx("flex min-h-0 grow flex-col gap-1 pb-2", !unfolded && "max-lg:hidden")}
        >
          <Navigation onLeave={() => setUnfolded(false)} />
          <ConnectionLight />
          <AccountMenu />
        </div>
      </header>
      <main id="page" tabIndex={-1} className="outline-none">
        <div className="bg-canvas sticky top-0 z-10 space-y-2 px-4 py-2 empty:hidden lg:px-6">
          <ConnectionNotice />
          <StandbyNotice />
          <IdleNotice />
        </div>
        <div className="mx-auto max-w-[100rem] px-4 pt-4 pb-20 lg:px-6">
          <Suspense fallback={<Loading />}>{children}</Suspense>
        </div>
      </main>
      <LeaveGuard />
      <Toasts />
    </div>
  );
}
