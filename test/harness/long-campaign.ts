/** `npm run campaign`: many more runs than `npm test` has time for. */
import { parseArgs } from "node:util";
import { campaignRun } from "./campaign";
import { interruptEverywhere, movesIn } from "./crash";
import { explore } from "./positions";
import { subjectNamed, SUBJECTS } from "./subjects";

const { values: flags } = parseArgs({
  options: {
    runs: { type: "string", default: "1000" },
    seed: { type: "string", default: "0" },
    only: { type: "string" },
    crash: { type: "boolean" },
    everywhere: { type: "boolean" },
  },
});

const chosen = flags.only?.split(",").map(subjectNamed) ?? SUBJECTS;
const failures: unknown[] = [];
function fail(error: Error) {
  console.error(error.message);
  failures.push(error);
  return 0;
}

async function campaign(first: number, runs: number) {
  let redeemed = 0;
  for (let seed = first; seed < first + runs; seed++) {
    redeemed += await campaignRun(seed, { only: chosen[seed % chosen.length].name }).catch(fail);
    if ((seed - first) % 100 === 99) console.log(`${seed - first + 1} runs`);
  }
  console.log(`${runs} runs from seed ${first}; ${redeemed} Yes answers borne out by a Recover.`);
}

async function crashEverywhere() {
  for (const subject of chosen) {
    let trials = 0;
    for (const { position, command } of movesIn(await explore(subject), flags.everywhere)) {
      trials += await interruptEverywhere(position, command).catch(fail);
    }
    console.log(`${subject.name}: ${trials} interruptions.`);
  }
}

const [first, runs] = [Number(flags.seed), Number(flags.runs)];
if (!Number.isInteger(first) || !Number.isInteger(runs) || first < 0 || runs < 1) {
  throw new Error("--seed and --runs take whole numbers.");
}
await (flags.crash ? crashEverywhere() : campaign(first, runs));
console.log(`${failures.length} failed.`);
process.exitCode = failures.length > 0 ? 1 : 0;
