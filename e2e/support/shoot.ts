export const FOLDER = "test-results/screenshots";

const LOOKS = {
  light: { colorScheme: "light", width: 1440 },
  dark: { colorScheme: "dark", width: 1440 },
  narrow: { colorScheme: "light", width: 1024 },
  phone: { colorScheme: "dark", width: 390 },
} as const;

/** A picture of the page in each look. */
export async function shoot(page, name) {
  for (const [look, { colorScheme, width }] of Object.entries(LOOKS)) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await page.screenshot({ path: `${FOLDER}/${name}-${look}.png` });
  }
  await page.emulateMedia({ colorScheme: "light" });
  await page.setViewportSize({ width: 1440, height: 900 });
}
