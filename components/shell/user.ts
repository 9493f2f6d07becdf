import { createContext, use } from "react";
import { queryClient, trpc } from "@/components/api/client";
import type { Outputs } from "@/server/api/trpc/router";
import { holds, type Permission } from "@/server/domain/access";

export type User = NonNullable<Outputs["auth"]["me"]>;

export const SignedInUser = createContext<User | null>(null);

export function useUser(): User {
  const user = use(SignedInUser);
  if (!user) throw new Error("Pages are rendered only for someone who is signed in.");
  return user;
}

/** Decides what to offer. The server decides what is allowed. */
export const useMay = (permission: Permission) => holds(useUser().role, permission);

export async function setUser(user: User | null) {
  // An answer that is on its way describes the login before this one.
  await queryClient.cancelQueries(trpc.auth.me.queryFilter());
  queryClient.setQueryData(trpc.auth.me.queryKey(), user);
}
