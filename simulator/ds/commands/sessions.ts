import * as gm from "@/simulator/ds/global-mirror";
import { globalCopyOf } from "@/simulator/ds/groups";
import type { GmSession, Lss, Volume } from "@/simulator/ds/model";
import { refuse } from "@/simulator/ds/refusal";
import type { Call, Command } from "@/simulator/ds/shell/call";
import { lookUp, LSS, numbersIn, VOLUME } from "@/simulator/ds/shell/ids";
import { hex } from "@/simulator/hex";

export function sessionNumber(text: string): number {
  const number = /^[0-9a-f]{1,2}$/i.test(text) ? parseInt(text, 16) : 0;
  return number || refuse("syntax", `"${text}" is not a session number from 01 to FF.`);
}

function volumesOf(call: Call, list: string | undefined): Volume[] {
  const array = call.device();
  return (list?.split(",") ?? [])
    .flatMap((text) => numbersIn(call.range(VOLUME, array, text)))
    .map((number) => lookUp(VOLUME, array, number));
}

const sessionCommand = (
  flags: Pick<Command, "values" | "question">,
  [id, outcome]: [string, string],
  act: (call: Call, lss: Lss, number: number) => void,
): Command => ({
  ...flags,
  operands: "required",
  run(call) {
    const [lss, number] = [call.lss(call.required("lss")), sessionNumber(call.onlyOperand())];
    call.once(
      hex(number, 2),
      (session) => [id, `Session ${session} successfully ${outcome}.`],
      () => act(call, lss, number),
    );
  },
});

interface Row {
  lss: Lss;
  session: GmSession;
  volume?: Volume;
}

function rowsOf(lss: Lss): Row[] {
  const { session } = lss;
  if (!session) return [];
  const volumes = [...session.members.keys()].sort((a, b) => a.number - b.number);
  return volumes.length > 0
    ? volumes.map((volume) => ({ lss, session, volume }))
    : [{ lss, session }];
}

function firstPassComplete(volume: Volume) {
  const pair = globalCopyOf(volume);
  return pair && pair.firstPassLeft === undefined ? "True" : "False";
}

export const SESSION_COMMANDS: Record<string, Command> = {
  mksession: sessionCommand({ values: "dev lss volume" }, ["CMUC00145I", "opened"], (call, ...at) =>
    gm.openSession(...at, volumesOf(call, call.value("volume"))),
  ),
  chsession: sessionCommand(
    { values: "dev lss action volume" },
    ["CMUC00147I", "modified"],
    (call, ...at) => {
      const volumes = volumesOf(call, call.required("volume"));
      if (call.choice("action", ["add", "remove"]) === "add") gm.addToSession(...at, volumes);
      else gm.removeFromSession(call.ds, ...at, volumes);
    },
  ),
  rmsession: sessionCommand(
    { values: "dev lss", question: "Close the session?" },
    ["CMUC00146I", "closed"],
    ({ ds }, ...at) => gm.closeSession(ds, ...at),
  ),

  lssession: {
    switches: "l",
    values: "dev",
    operands: "required",
    run: (call) =>
      call.table("Session", call.listed(LSS).flatMap(rowsOf), {
        "LSS ID": ({ lss }) => call.lssId(lss),
        Session: ({ session }) => hex(session.number, 2),
        Status: ({ lss, session }) =>
          gm.masterOver(call.ds, lss.array, session.number)?.forming ? "CG In Progress" : "Normal",
        Volume: ({ volume }) => volume && call.volumeId(volume),
        VolumeStatus: ({ session, volume }) => volume && session.members.get(volume),
        PrimaryStatus: ({ volume }) =>
          volume && `Primary ${(globalCopyOf(volume) ?? volume.primaries[0])?.state ?? "Simplex"}`,
        SecondaryStatus: ({ volume }) =>
          volume && `Secondary ${volume.secondary?.state ?? "Simplex"}`,
        FirstPassComplete: ({ volume }) => volume && firstPassComplete(volume),
        AllowCascading: ({ volume }) =>
          volume && (globalCopyOf(volume)?.options.cascade ? "Enable" : "Disable"),
      }),
  },
};
