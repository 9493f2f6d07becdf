import type { APIRequestContext, Page } from "@playwright/test";
import { volumeId } from "@/server/domain/ids";
import { call } from "./api";
import { button, commands, settled } from "./console";
import { NORTH, SOUTH } from "./estate";

export interface Stop {
  name: string;
  path: string;
  /** What to press there, for a view that has no address of its own. */
  open?: (page: Page) => Promise<unknown>;
}

/** What the browser logs at the last stop. */
export const NOT_FOUND = /status of 404 .*\/nowhere$/;

const pressing = (name: string) => (page: Page) => button(page, name).click();

const tabsOf = (page: string, ...tabs: string[]): Stop[] =>
  tabs.map((tab) => ({ name: `${page}-${tab}`, path: `/${page}?tab=${tab}` }));

/** Gives the tour a runbook, and a run that waits for a person. */
export async function prepareTour(admin: APIRequestContext, session: string) {
  const stages = [{ name: "Ask", steps: [{ do: "pause", text: "Tell the owners." }] }];
  await call(admin, "runbooks.create", { name: "toured", stages });
  const { id } = await call(admin, "runbooks.start", { of: { runbook: "toured" } });
  return tour(session, id);
}

/** Every page and every kind of dialog. `session` is a two-site mirror that is copying. */
export function tour(session: string, run: number): Stop[] {
  const tab = (id: string) => `/session?name=${session}&tab=${id}`;
  const lines = ["H1,H2", `${volumeId(NORTH, "2700")},${volumeId(SOUTH, "2700")}`, "1000,2000"];
  return [
    { name: "overview", path: "/" },
    {
      name: "palette",
      path: "/",
      async open(page) {
        await button(page, "Search").click();
        await page.getByRole("combobox").fill("o");
        await page.getByRole("group", { name: "Volumes" }).waitFor();
      },
    },
    { name: "sessions", path: "/sessions" },
    { name: "session", path: tab("pairs") },
    {
      name: "command",
      path: tab("pairs"),
      open: (page) => button(commands(page), "Terminate").click(),
    },
    { name: "copy-sets", path: tab("copy-sets") },
    { name: "match", path: tab("copy-sets"), open: pressing("Add copy sets") },
    {
      name: "import",
      path: tab("copy-sets"),
      async open(page) {
        await button(page, "Import CSV").click();
        const buffer = Buffer.from(lines.join("\n"));
        await page
          .getByLabel("Choose a CSV")
          .setInputFiles({ name: "more.csv", mimeType: "text/csv", buffer });
        await page.getByRole("list", { name: "Verdicts" }).waitFor();
      },
    },
    { name: "readiness", path: tab("readiness") },
    { name: "script", path: tab("pairs"), open: pressing("Export script") },
    { name: "discovery", path: "/discovery" },
    { name: "properties", path: tab("properties") },
    { name: "timeline", path: tab("timeline") },
    { name: "readiness", path: tab("readiness") },
    { name: "discovery", path: "/discovery" },
    ...tabsOf("runbooks", "runbooks", "runs", "webhooks", "schedules"),
    { name: "add-schedule", path: "/runbooks?tab=schedules", open: pressing("Add schedule") },
    { name: "runbook", path: "/runbook?name=toured" },
    { name: "edit-runbook", path: "/edit-runbook?name=toured" },
    { name: "run", path: `/run?id=${run}` },
    { name: "approvals", path: "/approvals" },
    { name: "account", path: "/account" },
    { name: "new-session", path: "/new-session" },
    {
      name: "new-session-options",
      path: "/new-session",
      async open(page) {
        await page.getByRole("radio", { name: "Metro Global Mirror", exact: true }).check();
        await button(page, "Next").click();
        await page.getByText("they have defaults").click();
      },
    },
    { name: "storage", path: "/storage" },
    { name: "add-system", path: "/storage", open: pressing("Add storage system") },
    { name: "system", path: `/system?id=${NORTH}` },
    { name: "volumes", path: "/volumes" },
    { name: "paths", path: "/paths" },
    {
      name: "change-path",
      path: "/paths",
      async open(page) {
        await page
          .getByRole("button", { name: /^Change / })
          .last()
          .click();
        await page.getByLabel("I0330:I0330").waitFor();
      },
    },
    { name: "add-path", path: "/paths", open: pressing("Add path") },
    { name: "pairings", path: "/paths?tab=pairings" },
    { name: "add-pairing", path: "/paths?tab=pairings", open: pressing("Add pairing") },
    { name: "hosts", path: "/hosts" },
    { name: "add-host", path: "/hosts", open: pressing("Add host") },
    { name: "events", path: "/events" },
    { name: "alerts", path: "/alerts" },
    { name: "add-channel", path: "/alerts", open: pressing("Add channel") },
    { name: "trust-store", path: "/certificates" },
    ...tabsOf("certificates", "client", "test"),
    { name: "console-certificate", path: "/certificates?tab=console" },
    {
      name: "certificate-request",
      path: "/certificates?tab=console",
      open: pressing("Make a request"),
    },
    {
      name: "zos-set-up",
      path: "/certificates?tab=zos",
      async open(page) {
        await page.getByLabel("Host name").fill("plex1.example");
        await page.getByLabel("user ID").fill("LOCKUSR");
        await button(page, "Write the set-up").click();
        await page.getByRole("region", { name: "RACF job" }).waitFor();
      },
    },
    { name: "servers", path: "/servers" },
    { name: "users", path: "/users" },
    { name: "change-user", path: "/users", open: pressing("Change operator") },
    ...tabsOf("users", "groups", "roles", "directory"),
    { name: "set-up-directory", path: "/users?tab=directory", open: pressing("Set up") },
    { name: "backups", path: "/backups" },
    { name: "settings", path: "/settings" },
    { name: "lab", path: "/lab" },
    {
      name: "cut-link",
      path: "/lab",
      open: (page) => page.getByRole("button", { name: /^Cut / }).first().click(),
    },
    { name: "not-found", path: "/nowhere" },
  ];
}

/** Stays on a page that is already open, since loading one is the slow part. */
export async function visit(page: Page, { path, open }: Stop) {
  if (open && page.url().endsWith(path)) await page.keyboard.press("Escape");
  else await page.goto(path);
  await open?.(page);
  await settled(page);
}
