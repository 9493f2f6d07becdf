import { ArrowDown, ArrowUp, Plus, Trash2 } from "lucide-react";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { useFieldError } from "@/components/ui/form";
import { sessionOf } from "@/server/domain/runbooks/steps";
import { blankStep, keyed, type DraftStage } from "./draft";
import { Beside } from "./stage-list";
import { StepFields } from "./step-fields";

interface OrderProps<Item> {
  /** Such as "step 3". */
  label: string;
  all: Item[];
  item: Item;
  onChange: (all: Item[]) => void;
}

function Order<Item>({ label, all, item, onChange }: OrderProps<Item>) {
  const at = all.indexOf(item);
  const others = all.toSpliced(at, 1);
  const moveTo = (to: number) => onChange(others.toSpliced(to, 0, item));
  return (
    <div className="flex h-8 shrink-0 items-center">
      <Button
        small
        variant="quiet"
        icon={ArrowUp}
        aria-label={`Move ${label} up`}
        disabled={at === 0}
        onClick={() => moveTo(at - 1)}
      />
      <Button
        small
        variant="quiet"
        icon={ArrowDown}
        aria-label={`Move ${label} down`}
        disabled={at === others.length}
        onClick={() => moveTo(at + 1)}
      />
      <Button
        small
        variant="quiet"
        icon={Trash2}
        aria-label={`Remove ${label}`}
        onClick={() => onChange(others)}
      />
    </div>
  );
}

/** The server's word on a whole step or list, which belongs to none of its fields. */
function Fault({ name }: { name: string }) {
  const error = useFieldError(name);
  return (
    error && (
      <p
        role="alert"
        aria-invalid
        tabIndex={-1}
        className="text-danger basis-full text-xs font-medium wrap-anywhere outline-none"
      >
        {error}
      </p>
    )
  );
}

interface StageEditorProps {
  stages: DraftStage[];
  stage: DraftStage;
  firstNumber: number;
  onChange: (stages: DraftStage[]) => void;
}

export function StageEditor({ stages, stage, firstNumber, onChange }: StageEditorProps) {
  const index = stages.indexOf(stage);
  const { steps } = stage;
  const path = `stages.${index}`;
  const change = (part: Partial<DraftStage>) => onChange(stages.with(index, { ...stage, ...part }));
  const lastSession = stages
    .slice(0, index + 1)
    .flatMap((one) => one.steps.flatMap(({ step }) => sessionOf(step) ?? []))
    .at(-1);
  return (
    <section aria-label={`Stage ${index + 1}`} className="bg-surface rounded-lg border">
      <div className="flex items-end justify-between gap-2 border-b px-4 py-2.5">
        <TextField
          name={`${path}.name`}
          label={`Stage ${index + 1}`}
          required
          className="w-80"
          value={stage.name}
          onChange={(event) => change({ name: event.target.value })}
        />
        <Order label={`stage ${index + 1}`} all={stages} item={stage} onChange={onChange} />
      </div>
      <div className="space-y-4 px-4 py-3 xl:space-y-2">
        {steps.map((row, at) => (
          <div
            key={row.key}
            role="group"
            aria-label={`Step ${firstNumber + at}`}
            className="flex gap-2"
          >
            <span className="text-muted min-w-5 shrink-0 text-right leading-8 tabular-nums">
              {firstNumber + at}
            </span>
            <div className="flex min-w-0 grow flex-wrap items-center gap-x-2 gap-y-1">
              <StepFields
                step={row.step}
                onChange={(step) => change({ steps: steps.with(at, { ...row, step }) })}
              />
              <Beside step={row.step} among={steps.length} />
              <Fault name={`${path}.steps.${at}`} />
            </div>
            <Order
              label={`step ${firstNumber + at}`}
              all={steps}
              item={row}
              onChange={(moved) => change({ steps: moved })}
            />
          </div>
        ))}
        <Fault name={`${path}.steps`} />
        <Button
          small
          icon={Plus}
          onClick={() =>
            change({ steps: [...steps, keyed({ step: blankStep("command", lastSession) })] })
          }
        >
          Add step
        </Button>
      </div>
    </section>
  );
}
