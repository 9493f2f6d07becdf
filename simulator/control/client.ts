import { readFile } from "node:fs/promises";
import { request, type IncomingMessage } from "node:http";
import { join, resolve } from "node:path";
import { json } from "node:stream/consumers";
import { BadInput } from "@/simulator/errors";
import type { WorldStatus } from "@/simulator/status";
import { VERB_NAMES, type Verbs } from "@/simulator/verbs";

const TIMEOUT_MS = 60_000;

interface Reachable {
  host: string;
  /** With `ports`, one for each management address. `port` and `port2` are the first two. */
  hosts: string[];
  ports: number[];
  port: number;
  port2?: number;
}

export interface SimulatorStatus extends Omit<WorldStatus, "systems" | "hosts"> {
  systems: (WorldStatus["systems"][number] & Reachable)[];
  /** `caFile` holds, as PEM, the CA that the host's certificate chains to. */
  hosts: (WorldStatus["hosts"][number] & { host: string; port: number; caFile: string })[];
  /** The stand-in's executable. */
  dscli: string;
}

/** The verbs of a running simulator. One that is refused rejects with BadInput. */
export type Control = {
  [Name in keyof Verbs]: (
    ...input: Parameters<Verbs[Name]>
  ) => Promise<Name extends "status" ? SimulatorStatus : ReturnType<Verbs[Name]>>;
};

interface Address {
  port: number;
  token: string;
}

export const simFolder = (dataDir: string) => resolve(dataDir, "sim");
export const addressFile = (dataDir: string) => join(simFolder(dataDir), "control.json");

export const controlClient = (address: Address) =>
  Object.fromEntries(
    VERB_NAMES.map((name) => [name, (input: unknown = {}) => call(address, name, input)]),
  ) as Control;

/** The simulator that is running for a data folder, if one is. */
export async function findSimulator(dataDir: string): Promise<Control | undefined> {
  try {
    const control = controlClient(
      JSON.parse(await readFile(addressFile(dataDir), "utf8")) as Address,
    );
    await control.status({ objects: false });
    return control;
  } catch {
    return undefined;
  }
}

async function call({ port, token }: Address, verb: string, input: unknown): Promise<unknown> {
  const response = await new Promise<IncomingMessage>((succeed, fail) => {
    const headers = { authorization: `Bearer ${token}` };
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const target = { host: "127.0.0.1", port, path: `/${verb}`, method: "POST" };
    request({ ...target, headers, signal, agent: false }, succeed)
      .on("error", fail)
      .end(JSON.stringify(input));
  });
  const { result, error } = (await json(response)) as { result?: unknown; error?: string };
  if (response.statusCode === 200) return result;
  throw response.statusCode === 400 ? new BadInput(error) : new Error(error);
}
