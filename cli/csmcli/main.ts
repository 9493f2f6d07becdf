#!/usr/bin/env node
import { homedir } from "node:os";
import { CATALOG } from "./commands";
import { runProgram } from "./program";

const { argv, env, stdin, stdout, stderr } = process;

process.exitCode = await runProgram(CATALOG, argv.slice(2), {
  stdin,
  stdout,
  stderr,
  env,
  home: homedir(),
});
