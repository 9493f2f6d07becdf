"use client";

import { QueryClientProvider, useQuery } from "@tanstack/react-query";
import { Tooltip } from "radix-ui";
import { type ReactNode, useState } from "react";
import { queryClient, trpc } from "@/components/api/client";
import { Failed, Loading } from "@/components/ui/states";
import { Frame } from "./frame";
import { SignIn } from "./sign-in";
import { SignedInUser } from "./user";

export function Console({ children }: { children: ReactNode }) {
  return (
    <QueryClientProvider client={queryClient}>
      <Tooltip.Provider delayDuration={300}>
        <Gate>{children}</Gate>
      </Tooltip.Provider>
    </QueryClientProvider>
  );
}

/** Sign-in takes the place of any page, so a link still leads where it pointed. */
function Gate({ children }: { children: ReactNode }) {
  const me = useQuery(trpc.auth.me.queryOptions());
  const [wasSignedIn, setWasSignedIn] = useState(false);
  if (me.data && !wasSignedIn) setWasSignedIn(true);

  if (me.data === undefined) {
    return (
      <main className="pt-[20vh]">
        <title>Lockstep</title>
        {me.error ? <Failed query={me} /> : <Loading />}
      </main>
    );
  }
  if (me.data === null) return <SignIn ended={wasSignedIn} />;
  return (
    <SignedInUser key={me.data.name} value={me.data}>
      <Frame>{children}</Frame>
    </SignedInUser>
  );
}
