import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandsIn, findCommand } from "@/cli/csmcli/catalog";
import { CATALOG } from "@/cli/csmcli/commands";
import { Failure } from "@/cli/csmcli/failure";
import { allFlagsOf } from "@/cli/csmcli/help";
import { checkArguments, checkFlags, readFlags } from "@/cli/csmcli/parse";
import { readSettings } from "@/cli/csmcli/settings";
import { splitWords } from "@/cli/csmcli/split-words";
import { instanceOf, samplesOf } from "@/test/fuzz/trial";

const isRefusal = instanceOf(Failure);

/** One of them suits nearly every flag. */
const VALUES = [
  ...["30", "1", "DS8000:2107.AAA11:VOL:1000", "DS8000:BOX:2107.AAA11", "2030-01-31", "a=b"],
  ...["DS8000:2107.AAA11:LSS:10.0010", "2030-01-31T10:00", "H1-H2", "10:00", "on", ";"],
];

function readLine(bytes: Buffer | string) {
  const [typed = "", ...words] = splitWords(bytes.toString());
  const { name, command } = findCommand(CATALOG, typed);
  const { values, rest } = readFlags(name, allFlagsOf(command), words);
  checkFlags(name, command, values);
  checkArguments(name, command, rest);
}

function isTaken(work: () => unknown) {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** A command with every flag that can stand beside the others. */
function lineFor([name, command]) {
  const barred = (command.exclusive ?? []).flatMap((group) => group.slice(1));
  const flags = Object.entries(allFlagsOf(command)).flatMap(([flag, { value, choices, read }]) => {
    if (barred.includes(flag)) return [];
    const given = (choices ?? VALUES).find((one) => isTaken(() => read(one, flag)));
    return value ? (given ? `-${flag} ${given}` : []) : `-${flag}`;
  });
  return [name, ...flags, command.operand ? String.raw`"my \"own\" C:\name"` : ""].join(" ");
}

const PROPERTIES = {
  "repcli.properties": "# Server\r\nserver = [::1]\r\nport: 9559\r\ncafile=C:\\\\tls\\\\ca.pem\r\n",
  "tpcrcli-auth.properties": "username=admin\npassword=p\\u00e4ss\\=word\ntoken=\n",
};

function propertiesSample(folder: string, [file, valid]) {
  const home = join(folder, file);
  mkdirSync(join(home, "tpcr-cli"), { recursive: true });
  async function read(bytes: Buffer) {
    writeFileSync(join(home, "tpcr-cli", file), bytes);
    const { port } = await readSettings({}, { env: {}, home });
    assert(Number.isInteger(port) && port > 0 && port < 65_536);
  }
  return Array(10).fill({ name: file, valid, read, isRefusal });
}

export const commandLines = (folder: string) => [
  ...samplesOf(
    { name: "command lines", read: readLine, isRefusal },
    commandsIn(CATALOG)
      .map(lineFor)
      .filter((line) => isTaken(() => readLine(line))),
  ),
  ...Object.entries(PROPERTIES).flatMap((entry) => propertiesSample(folder, entry)),
];
