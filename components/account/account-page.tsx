"use client";

import { useUser } from "@/components/shell/user";
import { Page } from "@/components/ui/page";
import { isInDirectory } from "@/server/domain/access";
import { Authenticator } from "./authenticator";
import { Tokens } from "./tokens";

export function AccountPage() {
  const { name } = useUser();
  return (
    <Page title="Codes and API tokens" summary={`How ${name} signs in, and lets scripts in.`}>
      {!isInDirectory(name) && <Authenticator />}
      <Tokens />
    </Page>
  );
}
