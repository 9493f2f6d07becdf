import { request } from "node:https";
import { z } from "zod";
import { parseJson } from "@/server/domain/json";
import { standbyMessages } from "@/server/domain/messages/standby";
import { addressText, type ServerAddress } from "@/server/domain/servers";

const PATIENCE_MS = 5_000;
const MAX_ANSWER_LENGTH = 256 * 1024;

const refusalSent = z.object({ error: z.object({ message: z.string().max(500) }) });

function post({ host, port }: ServerAddress, path: string, body: string) {
  return new Promise<string>((resolve, reject) => {
    const sent = request({
      ...{ host, port, path, method: "POST", agent: false },
      headers: { "content-type": "application/json" },
      signal: AbortSignal.timeout(PATIENCE_MS),
      // Nothing rests on the certificate, which each server issues to itself. A public key is
      // checked by its fingerprint, and all else is sealed with the key that the pair shares.
      rejectUnauthorized: false,
    });
    sent.on("error", reject).on("response", (response) => {
      let answer = "";
      response.setEncoding("utf8").on("error", reject);
      response.on("end", () => resolve(answer));
      response.on("data", (text: string) => {
        answer += text;
        if (answer.length > MAX_ANSWER_LENGTH) sent.destroy(new Error("its answer is too long"));
      });
    });
    sent.end(body);
  });
}

/** Calls one of the other server's procedures that need no sign-in. */
export async function callServer<Answer>(
  address: ServerAddress,
  procedure: "identity" | "exchange",
  input: object,
  answer: z.ZodType<Answer>,
): Promise<Answer> {
  const failure = (cause: string) => standbyMessages.unreachable(addressText(address), cause);
  const json = await post(address, `/api/trpc/servers.${procedure}`, JSON.stringify(input)).then(
    parseJson,
    (error: unknown) => {
      const { name, code, message } = error as NodeJS.ErrnoException;
      throw failure(
        name === "AbortError" ? `${PATIENCE_MS / 1000} s passed.` : `${code ?? message}.`,
      );
    },
  );
  const given = z.object({ result: z.object({ data: answer }) }).safeParse(json);
  if (given.success) return given.data.result.data;
  throw failure(refusalSent.safeParse(json).data?.error.message ?? "it is not Lockstep.");
}
