import { once } from "node:events";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import ssh2 from "ssh2";
import { expect } from "vitest";

/** Changes a simulated SVC behind Lockstep's back, as its administrator would. */
export async function onSvc({ host, port, username, password }, ...commands: string[]) {
  const client = new ssh2.Client().connect({ host, port, username, password });
  try {
    await once(client, "ready");
    for (const command of commands) {
      const channel = await promisify(client.exec).call(client, command);
      const [, complaint] = await Promise.all([text(channel), text(channel.stderr)]);
      expect(complaint, command).toBe("");
    }
  } finally {
    client.end();
  }
}
