"use client";

import { Compass } from "lucide-react";
import { LinkButton } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { Empty } from "@/components/ui/states";

export default function NotFound() {
  const home = <LinkButton href="/">Go to the overview</LinkButton>;
  return (
    <Page title="Page not found">
      <Empty icon={Compass} title="There is no page at this address" action={home} />
    </Page>
  );
}
