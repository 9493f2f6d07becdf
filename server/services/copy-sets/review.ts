import type { Proposal } from "@/server/domain/copy-sets/candidate";
import { judge, volumesNamed, type Judgement } from "@/server/domain/copy-sets/judge";
import {
  tally,
  type JudgedRow,
  type Report,
  type RowChoice,
} from "@/server/domain/copy-sets/report";
import type { Setting } from "@/server/domain/copy-sets/setting";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import type { Message } from "@/server/domain/messages/message";
import { remembered } from "@/server/domain/remembered";
import type { VolumeNames } from "@/server/domain/volume-references";
import { Queue } from "@/server/drivers/waiting";
import type { Session } from "@/server/engine/session";
import { requireApproval } from "@/server/services/approvals/gate";
import { ofAddition } from "@/server/services/approvals/previews";
import type { ServiceContext } from "@/server/services/context";
import { giveWay, inSlices } from "@/server/services/in-slices";
import { scheduleOverwriting } from "@/server/services/schedules/stored";
import { findVolumeFacts } from "@/server/store/volume-facts";
import { settingOf } from "./setting";

const ADDITIONS = new WeakMap<Session, Queue>();

/** One addition or change of options at a time, since each is judged against what the last one left. */
export function inTurn<Result>(session: Session, addition: () => Promise<Result>) {
  return remembered(ADDITIONS, session, () => new Queue()).run(addition);
}

async function volumesOf({ db, inventory }: ServiceContext, proposal: Proposal) {
  const { references, systems } = await inSlices(volumesNamed(proposal));
  await inventory.catchUp(systems);
  return findVolumeFacts(db, references, giveWay);
}

/** A proposal that has been judged for a session, and can be reported on or carried out. */
export class Review {
  private constructor(
    private readonly context: ServiceContext,
    private readonly session: Session,
    private readonly proposal: Proposal,
    readonly judgement: Judgement,
    private readonly volumes: Setting["volumes"],
  ) {}

  /** `known` spares a look-up of the proposal's volumes, if the caller has made one. */
  static async of(
    context: ServiceContext,
    session: Session,
    proposal: Proposal,
    known?: Setting["volumes"],
  ) {
    const volumes = known ?? (await volumesOf(context, proposal));
    const judgement = await inSlices(judge(proposal, await settingOf(context, session, volumes)));
    return new Review(context, session, proposal, judgement, volumes);
  }

  preview(choice: RowChoice): Report {
    const { name, isCopying } = this.session;
    const { length } = this.judgement.accepted;
    return this.#report(choice, 0, [
      copySetMessages.checked(name, length),
      ...(isCopying && length > 0 ? [copySetMessages.startsAtOnce(name)] : []),
    ]);
  }

  async admit(choice: RowChoice): Promise<Report> {
    const { engine, actor } = this.context;
    const { accepted } = this.judgement;
    if (accepted.length === 0) return this.#report(choice, 0, []);
    const fromEngine = await engine.addCopySets(this.session, accepted, actor.name, () =>
      this.#checkDualControl(),
    );
    const added = copySetMessages.added(this.session.name, accepted.length);
    return this.#report(choice, accepted.length, [added, ...fromEngine]);
  }

  /** A session that is copying, has steps left to do or is scheduled would start on the newcomers. */
  async #checkDualControl() {
    const { context, session } = this;
    const { accepted } = this.judgement;
    const mayStart = session.isCopying || session.view().run?.state === "waiting";
    const schedule = mayStart ? undefined : await scheduleOverwriting(context.db, session);
    if (!mayStart && !schedule && !context.actor.approval) return;
    await requireApproval(context, () =>
      ofAddition(session, accepted, this.#namesIn(accepted), schedule?.name),
    );
  }

  #namesIn(rows: Pick<JudgedRow, "volumes">[]) {
    const names: VolumeNames = {};
    for (const id of rows.flatMap(({ volumes }) => Object.values(volumes))) {
      const name = this.volumes.get(id)?.name;
      if (name) names[id] = name;
    }
    return names;
  }

  #report(choice: RowChoice, added: number, outcome: Message[]): Report {
    const { name, type } = this.session;
    const page = tally(this.judgement.rows, choice);
    const { present, warning, refused } = page.counts;
    return {
      ...page,
      session: name,
      roles: type.roles,
      pairs: type.rolePairs.map(({ from, to }) => ({ from, to })),
      unit: this.proposal.unit,
      names: this.#namesIn(page.rows),
      added,
      messages: [
        ...outcome,
        ...this.proposal.notes,
        ...(present > 0 ? [copySetMessages.alreadyPresent(name, present)] : []),
        ...(warning > 0 ? [copySetMessages.someWarned(warning)] : []),
        ...(refused > 0 ? [copySetMessages.someRefused(name, refused)] : []),
      ],
    };
  }
}
