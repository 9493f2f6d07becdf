import { PassThrough, Writable } from "node:stream";
import { expect, test } from "vitest";
import { Terminal } from "./terminal";

const UP = "\x1b[A";

function attended({ isRedirected = false } = {}) {
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  stdin.isTTY = true;
  stdout.isTTY = !isRedirected;
  const terminal = new Terminal({ stdin, stdout, stderr });
  const type = (keys, ...question) => {
    const answer = terminal.ask(...question);
    stdin.write(keys);
    return answer;
  };
  return { terminal, type, stdout, stderr };
}

test("a password is neither shown nor recalled", async () => {
  const { type, stdout } = attended();
  await type("lssess\r", "> ", { remember: true });
  expect(await type("hunter2\r", "Password:", { secret: true })).toBe("hunter2");
  expect(await type(`${UP}\r`, "> ", { remember: true })).toBe("lssess");
  const shown = String(stdout.read());
  expect(shown).toContain("Password:\n");
  expect(shown).not.toContain("hunter2");
});

test("a password that is pasted with its command is not shown or recalled either", async () => {
  const { terminal, type, stdout } = attended();
  expect(await type("addmc\rhunter2\r", "> ", { remember: true })).toBe("addmc");
  expect(await terminal.ask("Password:", { secret: true })).toBe("hunter2");
  expect(await type(`${UP}\r`, "> ", { remember: true })).toBe("addmc");
  expect(String(stdout.read())).not.toContain("hunter2");
});

test("pasted commands are each shown at their own prompt", async () => {
  const { terminal, type, stdout } = attended();
  await type("ver\rwhoami\r", "> ", { remember: true });
  expect(await terminal.ask("> ", { remember: true })).toBe("whoami");
  expect(String(stdout.read())).toMatch(/> whoami\n$/);
});

test("a question is seen even when the output goes to a file", async () => {
  const { type, stdout, stderr } = attended({ isRedirected: true });
  await type("y\r", "Sure?");
  expect(String(stderr.read())).toContain("Sure?");
  expect(stdout.read()).toBeNull();
});

test("output that cannot be written fails the command", async () => {
  const full = Object.assign(new Error("write"), { code: "ENOSPC" });
  const stdout = new Writable({ write: (_chunk, _encoding, done) => done(full) });
  const terminal = new Terminal({ stdin: new PassThrough(), stdout, stderr: new PassThrough() });
  await expect(terminal.print(["a"])).rejects.toThrow("cannot be written: the disk is full");
});
