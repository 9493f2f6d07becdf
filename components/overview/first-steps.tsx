import { useQuery } from "@tanstack/react-query";
import clsx from "clsx";
import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { trpc } from "@/components/api/client";
import { sessionHref } from "@/components/sessions/session-link";
import { NewSessionButton } from "@/components/sessions/sessions-page";
import { useMay } from "@/components/shell/user";
import { AddSystemButton } from "@/components/storage/connection-dialogs";
import { LinkButton } from "@/components/ui/button";
import { Panel } from "@/components/ui/page";
import type { Permission } from "@/server/domain/access";
import { count } from "@/server/domain/words";

interface Step {
  title: string;
  text: string;
  isDone: boolean;
  needs: Permission;
  actions: ReactNode;
}

/** The way from an empty installation to a running session, shown while none runs. */
export function FirstSteps({ systems }: { systems: number }) {
  const { data } = useQuery(
    trpc.sessions.list.queryOptions({ sort: "copySets", descending: true, limit: 1 }),
  );
  if (!data) return null;
  const [furthest] = data.rows;
  const { name = "", copySets = 0 } = furthest ?? {};
  const added = systems > 0 ? `${count(systems, "system")} so far. ` : "";
  const steps: Step[] = [
    {
      title: "Add your storage systems",
      text: `${added}A mirror needs one at each site; FlashCopy and snapshots need only one.`,
      isDone: systems > 0,
      needs: "administer",
      actions: <AddSystemButton variant={systems > 0 ? "secondary" : "primary"} />,
    },
    {
      title: "Create a session",
      text: "A session copies a group of volumes, and keeps them consistent. Mirrors that already run can be taken over, with no new copy.",
      isDone: furthest !== undefined,
      needs: "operate",
      actions: systems > 0 && !furthest && (
        <>
          <LinkButton href="/discovery">Discover replication</LinkButton>
          <NewSessionButton />
        </>
      ),
    },
    {
      title: "Add its copy sets",
      text: "Each is a volume and the volumes that it is copied to. Match them here, or import TPC-R's CSV file.",
      isDone: copySets > 0,
      needs: "operate",
      actions: furthest && copySets === 0 && (
        <LinkButton href={sessionHref(name, { tab: "copy-sets" })} variant="primary">
          Add copy sets
        </LinkButton>
      ),
    },
    {
      title: "Start it",
      text: "Nothing is written until you have seen which volumes it overwrites, and confirmed.",
      isDone: false,
      needs: "operate",
      actions: copySets > 0 && (
        <LinkButton href={sessionHref(name)} variant="primary">
          Open the session
        </LinkButton>
      ),
    },
  ];
  const next = steps.findIndex(({ isDone }) => !isDone);
  return (
    <Panel title="Start a first copy" flush>
      <ol className="divide-y">
        {steps.map((step, index) => (
          <StepRow key={step.title} step={step} number={index + 1} isNext={index === next} />
        ))}
      </ol>
    </Panel>
  );
}

function StepRow({ step, number, isNext }: { step: Step; number: number; isNext: boolean }) {
  const { title, text, isDone, needs, actions } = step;
  const may = useMay(needs);
  return (
    <li aria-current={isNext ? "step" : undefined} className="flex gap-3 px-4 py-3">
      <span
        data-tone={isDone ? "ok" : "neutral"}
        className={clsx(
          "grid size-6 shrink-0 place-items-center rounded-full text-xs font-medium",
          isNext ? "bg-accent-solid text-white" : "bg-tone-soft text-tone",
        )}
      >
        {isDone ? <Check role="img" aria-label="Done" className="size-3.5" /> : number}
      </span>
      <div className="flex min-w-0 grow flex-wrap items-center gap-x-4 gap-y-2">
        <div className="grow basis-80">
          <h3 className="text-base leading-6 font-semibold">{title}</h3>
          <p className="text-muted">{text}</p>
        </div>
        {may && <div className="flex flex-wrap gap-2 empty:hidden">{actions}</div>}
        {!may && isNext && (
          <p className="text-muted">
            {needs === "administer" ? "An administrator" : "An operator"} can do this.
          </p>
        )}
      </div>
    </li>
  );
}
