import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { encode } from "uqr";
import { trpc } from "@/components/api/client";
import { Badge } from "@/components/ui/badge";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Panel } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { toastThen } from "@/components/ui/toast";
import { count } from "@/server/domain/words";
import { ShownOnce } from "./shown-once";

interface Closing {
  onClose: () => void;
}

export function Authenticator() {
  const query = useQuery(trpc.account.totp.get.queryOptions());
  return (
    <Loaded query={query}>
      {({ isOn, recoveryCodes }) => (
        <Panel
          title="Authenticator"
          actions={
            <>
              <span role="status" className="flex">
                <Badge tone={isOn ? "ok" : "neutral"}>{isOn ? "On" : "Off"}</Badge>
              </span>
              <DialogButton small dialog={(close) => <Change isOn={isOn} onClose={close} />}>
                {isOn ? "Remove" : "Set up"}
              </DialogButton>
            </>
          }
        >
          {isOn
            ? `You sign in with your password and a code. You have ${count(recoveryCodes, "recovery code")} left.`
            : "With an authenticator app, signing in takes a six-digit code as well as your password."}
        </Panel>
      )}
    </Loaded>
  );
}

/** Setting up turns it on while the recovery codes are still to be read. */
function Change({ isOn, onClose }: Closing & { isOn: boolean }) {
  const [wasOn] = useState(isOn);
  return wasOn ? <Remove onClose={onClose} /> : <SetUp onClose={onClose} />;
}

const PASSWORD_FIELD = (
  <TextField
    name="currentPassword"
    label="Your password"
    type="password"
    autoComplete="current-password"
    required
  />
);

function CodeField({ help }: { help: string }) {
  return (
    <TextField name="code" label="Code" help={help} autoComplete="one-time-code" mono required />
  );
}

function SetUp({ onClose }: Closing) {
  const begin = useMutation(trpc.account.totp.begin.mutationOptions());
  const confirm = useMutation(trpc.account.totp.confirm.mutationOptions());
  if (confirm.data) {
    return (
      <ShownOnce
        title="Recovery codes"
        description="Each signs you in once in place of a code. Keep them apart from the device."
        fileName="lockstep-recovery-codes.txt"
        text={confirm.data.recoveryCodes.join("\n")}
        onClose={onClose}
      />
    );
  }
  if (!begin.data) {
    return (
      <FormDialog
        title="Set up an authenticator"
        description="Any app for time-based codes (TOTP) will do."
        submit="Next"
        mutation={begin}
        onClose={onClose}
        onSubmit={({ text }) => begin.mutate({ currentPassword: text("currentPassword") })}
      >
        {PASSWORD_FIELD}
      </FormDialog>
    );
  }
  return (
    <FormDialog
      key="confirm"
      title="Scan this with the app"
      description="Turning it on signs you out everywhere else."
      submit="Turn on"
      mutation={confirm}
      onClose={onClose}
      onSubmit={({ text }) => confirm.mutate({ code: text("code") })}
    >
      <QrCode text={begin.data.uri} />
      <p className="text-muted text-center">
        Or type the key <code className="text-ink font-mono">{begin.data.secret}</code>
      </p>
      <CodeField help="The six digits that the app shows now." />
    </FormDialog>
  );
}

/** Dark on light in either theme, since not every scanner reads the reverse. */
function QrCode({ text }: { text: string }) {
  const { data, size } = encode(text, { border: 4, ecc: "M" });
  const squares = data.flatMap((row, y) =>
    row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")),
  );
  return (
    <svg
      role="img"
      aria-label="QR code"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
      className="mx-auto size-56 rounded-md bg-white"
    >
      <path d={squares.join("")} fill="black" />
    </svg>
  );
}

function Remove({ onClose }: Closing) {
  const remove = useMutation(trpc.account.totp.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Remove your authenticator?"
      description="Your password alone will sign you in, and your recovery codes stop working."
      submit="Remove"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={({ text }) =>
        remove.mutate({ currentPassword: text("currentPassword"), code: text("code") })
      }
    >
      {PASSWORD_FIELD}
      <CodeField help="From the app, or a recovery code." />
    </FormDialog>
  );
}
