import { useMutation } from "@tanstack/react-query";
import { PlugZap } from "lucide-react";
import { useState } from "react";
import { api } from "@/components/api/client";
import { systemChoice, useSystems } from "@/components/storage/system";
import { Button } from "@/components/ui/button";
import { SelectField, TextField } from "@/components/ui/fields";
import { Form, FormError, type FormValues } from "@/components/ui/form";
import { Panel } from "@/components/ui/page";
import { TestReport } from "./test-report";

const ADDRESS = { value: "", label: "A host, by its address" };

const run = ({ text }: FormValues) =>
  text("id")
    ? api.connectionTests.system.mutate({ id: text("id") })
    : api.connectionTests.address.mutate({
        host: text("host"),
        port: Number(text("port")),
        serverName: text("serverName"),
      });

export function TestTab() {
  const [system, setSystem] = useState("");
  const systems = useSystems() ?? [];
  const test = useMutation({ mutationFn: run });
  return (
    <>
      <Panel title="Test a connection step by step">
        <Form error={test.error} onSubmit={test.mutate} className="space-y-4">
          <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-[2fr_2fr_1fr_2fr]">
            <SelectField
              name="id"
              label="What to test"
              choices={[ADDRESS, ...systems.map(systemChoice)]}
              value={system}
              onChange={({ target }) => setSystem(target.value)}
            />
            {!system && (
              <>
                <TextField name="host" label="Host name or address" required />
                <TextField name="port" label="Port" type="number" required />
                <TextField
                  name="serverName"
                  label="Expected name"
                  help="Only if its certificate bears another name."
                />
              </>
            )}
          </div>
          <FormError error={test.error} />
          <Button type="submit" variant="primary" icon={PlugZap} busy={test.isPending}>
            Test
          </Button>
        </Form>
      </Panel>
      {test.isSuccess &&
        test.data.reports.map((report) => (
          <TestReport
            key={report.address}
            report={report}
            retest={() => test.mutate(test.variables)}
          />
        ))}
    </>
  );
}
