// Installs, from Debian's packages, those of the named programs that this machine lacks.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { findProgram, requireProgram, type Program } from "./programs";

function asRoot(command: string[], input = "") {
  const sudo = process.getuid?.() === 0 ? [] : ["sudo"];
  const [file, ...args] = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", ...command];
  spawnSync(file, args, { input, stdio: ["pipe", 2, 2] });
}

const missing = (process.argv.slice(2) as Program[]).filter((name) => !findProgram(name));

if (missing.length > 0 && existsSync("/usr/bin/apt-get")) {
  console.error(`The tests need ${missing.join(" and ")}: installing with apt-get.`);
  // With no configuration the system's own slapd cannot start. The suite starts one of its own.
  if (missing.includes("slapd")) {
    asRoot(["debconf-set-selections"], "slapd slapd/no_configuration boolean true\n");
  }
  asRoot(["apt-get", "-qq", "update"]);
  asRoot(["apt-get", "-qq", "install", "-y", "--no-install-recommends", ...missing]);
}

for (const name of missing) requireProgram(name);
