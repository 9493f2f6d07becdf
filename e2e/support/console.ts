import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { signInAs } from "./api";
import { PASSWORD } from "./demo";

/** Opens a page as someone who has already signed in. */
export async function openAs(page: Page, username: string, path: string) {
  await signInAs(page.request, username);
  await page.goto(path);
}

export async function signIn(page: Page, username: string, password = PASSWORD) {
  await page.getByLabel("User name").fill(username);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

export const button = (scope: Pick<Page, "getByRole">, name: string) =>
  scope.getByRole("button", { name, exact: true });

export const fact = (page: Page, name: string) =>
  page.getByRole("group", { name, exact: true }).getByRole("status");

export async function expectFacts(page: Page, facts: Record<string, string>) {
  for (const [name, value] of Object.entries(facts))
    await expect(fact(page, name)).toHaveText(value);
}

export const commands = (page: Page) => page.getByRole("region", { name: "Commands" });

export const diagram = (page: Page) => page.getByRole("figure", { name: "Diagram" });

export const rows = (page: Page, table: string) =>
  page.getByRole("table", { name: table, exact: true }).locator("tbody tr");

/** Previews a command, confirms it, and waits for its outcome. */
export async function runCommand(
  page: Page,
  label: string,
  confirm: { typing?: string; sees?: string } = {},
) {
  await button(commands(page), label).click();
  const dialog = page.getByRole("dialog");
  if (confirm.sees) await expect(dialog).toContainText(confirm.sees);
  if (confirm.typing) await dialog.getByLabel("to confirm").fill(confirm.typing);
  await button(dialog, label).click();
  await expect(dialog).toContainText(/IWN[A-Z]\d{4}I/);
  await button(dialog, "Close").click();
}

export async function settled(page: Page) {
  await expect(page.locator("h1")).toBeVisible();
  await expect(page.getByText("Loading…")).toHaveCount(0);
  await expect(page.getByText("Connecting", { exact: true })).toHaveCount(0);
}

const WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

/** Checks what is on the screen now. Only colours differ between the themes. */
export async function expectAccessible(page: Page) {
  await settled(page);
  const checks = {
    light: (axe: AxeBuilder) => axe.withTags(WCAG_22_AA),
    dark: (axe: AxeBuilder) => axe.withRules(["color-contrast", "link-in-text-block"]),
  };
  for (const [colorScheme, chosen] of Object.entries(checks)) {
    await page.emulateMedia({ colorScheme });
    // Legacy mode spares a second tab for each run, which only pages with frames need.
    const { violations } = await chosen(new AxeBuilder({ page }).setLegacyMode()).analyze();
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
    );
    expect.soft(found, `${page.url()} in ${colorScheme}`).toEqual([]);
  }
}
