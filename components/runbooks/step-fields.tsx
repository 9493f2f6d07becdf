import { useQuery } from "@tanstack/react-query";
import clsx from "clsx";
import { SNAPSHOT, trpc } from "@/components/api/client";
import { CONTROL, Options, type Choice } from "@/components/ui/fields";
import { AWAITED_STATES, LIMITS, sessionOf, STEP_KINDS } from "@/server/domain/runbooks/steps";
import type { RunbookStep, StepKind } from "@/server/domain/runbooks/steps";
import { blankStep } from "./draft";

const KINDS = Object.entries(STEP_KINDS).map(([value, label]) => ({ value, label }));

interface PickProps {
  label: string;
  value: string;
  choices: readonly Choice[] | undefined;
  onChange: (value: string) => void;
}

function Pick({ label, value, choices, onChange }: PickProps) {
  return (
    <select
      required
      aria-label={label}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      className={clsx(CONTROL, "w-48 max-w-full")}
    >
      <option value="" disabled>
        {choices?.length === 0 ? `No ${label.toLowerCase()} to choose` : `${label}…`}
      </option>
      <Options choices={choices ?? [value]} />
    </select>
  );
}

interface AmountProps {
  words: [before: string, unit: string];
  value: number;
  max: number;
  onChange: (value: number) => void;
}

function Amount({ words: [before, unit], value, max, onChange }: AmountProps) {
  return (
    <label className="text-muted flex items-center gap-1.5 sm:mr-2">
      {before}
      <input
        type="number"
        required
        min={1}
        max={max}
        value={value || ""}
        onChange={(event) => onChange(event.target.valueAsNumber)}
        className={clsx(CONTROL, "w-18")}
      />
      {unit}
    </label>
  );
}

/** Only the fields that its kind has. */
export function StepFields({
  step,
  onChange,
}: {
  step: RunbookStep;
  onChange: (step: RunbookStep) => void;
}) {
  const { data: known } = useQuery(trpc.runbooks.choices.queryOptions(undefined, SNAPSHOT));
  const commandsOf = (name: string) =>
    known && (known.sessions.find((one) => one.name === name)?.commands ?? []);
  function moveTo(session: string) {
    if (!("session" in step)) return;
    const losesCommand = step.do === "command" && !commandsOf(session)?.includes(step.command);
    onChange(losesCommand ? blankStep("command", session) : { ...step, session });
  }
  return (
    <>
      <Pick
        label="Kind"
        value={step.do}
        choices={KINDS}
        onChange={(kind) => onChange(blankStep(kind as StepKind, sessionOf(step)))}
      />
      {"session" in step && (
        <Pick
          label="Session"
          value={step.session}
          choices={known?.sessions.map(({ name }) => name)}
          onChange={moveTo}
        />
      )}
      {step.do === "command" && (
        <Pick
          label="Command"
          value={step.command}
          choices={commandsOf(step.session)}
          onChange={(command) => onChange({ ...step, command })}
        />
      )}
      {step.do === "wait-state" && (
        <Pick
          label="State"
          value={step.state}
          choices={AWAITED_STATES}
          onChange={(state) => onChange({ ...step, state: state as typeof step.state })}
        />
      )}
      {step.do === "wait-rpo" && (
        <Amount
          words={["At most", "s"]}
          value={step.seconds}
          max={86_400}
          onChange={(seconds) => onChange({ ...step, seconds })}
        />
      )}
      {"minutes" in step && (
        <Amount
          words={["Give up after", "min"]}
          value={step.minutes}
          max={LIMITS.waitMinutes}
          onChange={(minutes) => onChange({ ...step, minutes })}
        />
      )}
      {step.do === "prune" && (
        <Amount
          words={["Keep the newest", "groups"]}
          value={step.keep}
          max={1_000}
          onChange={(keep) => onChange({ ...step, keep })}
        />
      )}
      {step.do === "pause" && (
        <input
          required
          aria-label="What the person must do"
          placeholder="What the person must do"
          maxLength={500}
          value={step.text}
          onChange={(event) => onChange({ ...step, text: event.target.value })}
          className={clsx(CONTROL, "grow basis-48")}
        />
      )}
      {step.do === "webhook" && (
        <Pick
          label="Webhook"
          value={step.webhook}
          choices={known?.webhooks}
          onChange={(webhook) => onChange({ ...step, webhook })}
        />
      )}
    </>
  );
}
