"use client";

import { TestTab } from "@/components/connection-tests/test-tab";
import { useMay } from "@/components/shell/user";
import { Page } from "@/components/ui/page";
import { Tabs } from "@/components/ui/tabs";
import { OwnTab } from "./own-tab";
import { TrustTab } from "./trust-tab";
import { CertificateWarnings } from "./warnings";
import { ZosTab } from "./zos-tab";

const TEST = { id: "test", label: "Test connection", content: <TestTab /> };

export function CertificatesPage() {
  const tabs = [
    { id: "trust", label: "Trust store", content: <TrustTab /> },
    { id: "console", label: "Console certificate", content: <OwnTab use="console" /> },
    { id: "client", label: "Client certificate", content: <OwnTab use="client" /> },
    ...(useMay("administer") ? [TEST] : []),
    { id: "zos", label: "z/OS set-up", content: <ZosTab /> },
  ];
  return (
    <Page title="Certificates" summary="Whom Lockstep trusts over TLS, and how it proves itself.">
      <CertificateWarnings />
      <Tabs label="Certificates" tabs={tabs} />
    </Page>
  );
}
