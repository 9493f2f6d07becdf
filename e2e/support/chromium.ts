import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** From LOCKSTEP_CHROMIUM, else one that is installed, else the one that npm brought. */
export async function findChromium(): Promise<string> {
  const { LOCKSTEP_CHROMIUM, PATH = "" } = process.env;
  if (LOCKSTEP_CHROMIUM) return LOCKSTEP_CHROMIUM;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const installed = [...onPath, ON_MACOS].find((file) => existsSync(file));
  if (installed) return installed;
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error("No Chromium was found. Install one, or name it in LOCKSTEP_CHROMIUM.");
  }
  const { default: packaged } = await import("@sparticuz/chromium");
  return packaged.executablePath();
}
