/** Ways of SSH servers that the simulator does not have. */
import { once } from "node:events";
import ssh2 from "ssh2";
import { expect, onTestFinished, test } from "vitest";
import { WRONG_PASSWORD } from "@/server/drivers/link";
import { dialSsh } from "./ssh";

const hostKeys = [ssh2.utils.generateKeyPairSync("ecdsa", { bits: 256 }).private];

async function dial({
  authenticate = (attempt) => attempt.accept(),
  run,
  password = "",
  ...config
}) {
  const server = new ssh2.Server({ hostKeys, ...config }, (client) => {
    client.on("error", () => undefined).on("authentication", authenticate);
    client.on("session", (accept) => accept().on("exec", (open) => run(open())));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const endpoint = { host: "127.0.0.1", port: server.address().port, username: "a", password };
  const link = await dialSsh(() => null)(endpoint, new AbortController().signal);
  onTestFinished(() => {
    link.close?.();
    server.close();
  });
  return link;
}

test.each([
  ["right", { isOpen: true }],
  ["wrong", WRONG_PASSWORD],
])("a server that prompts is given the %s password once", async (password, outcome) => {
  const answers = [];
  function authenticate(attempt) {
    const reject = () => attempt.reject(["keyboard-interactive"]);
    if (attempt.method !== "keyboard-interactive") return reject();
    attempt.prompt("Password:", (given) => {
      answers.push(...given);
      return given[0] === "right" ? attempt.accept() : reject();
    });
  }
  expect({ link: await dial({ authenticate, password }) }).toMatchObject({ link: outcome });
  expect(answers).toEqual([password]);
});

test("old code's key exchange is accepted, and a warning comes with its output", async () => {
  const link = await dial({
    algorithms: { kex: ["diffie-hellman-group14-sha1"] },
    run(channel) {
      channel.stderr.write("warning\n");
      channel.write("id\n", () => {
        channel.exit(0);
        channel.end();
      });
    },
  });
  expect(await link.ask("lssystem")).toEqual({ stdout: "id\n", stderr: "warning\n", exitCode: 0 });
});

test("output without an exit status is no reply", async () => {
  const link = await dial({ run: (channel) => channel.end("id!name\n") });
  expect([await link.ask("lsvdisk"), link.isOpen]).toEqual([null, false]);
});
