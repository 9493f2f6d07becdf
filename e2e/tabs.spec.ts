import { createSession, run, signInAs } from "./support/api";
import { expectFacts, settled } from "./support/console";
import { expect, test } from "./support/fixtures";

/** More than the six connections that a browser opens to one server for requests. */
const TABS = 10;

test("ten open tabs all stay live @thorough", async ({ context, admin }) => {
  await createSession(admin, { name: "tabbed", type: "mmfofb", lss: "1D" });
  await signInAs(context.request, "monitor");
  // Without the periodic refetch, only a push can change what a tab shows.
  await context.addInitScript(() => (globalThis.setInterval = () => 0));
  const tabs = [];
  while (tabs.length < TABS) {
    const tab = await context.newPage();
    await tab.goto("/session?name=tabbed&tab=properties");
    await settled(tab);
    tabs.push(tab);
  }

  await run(admin, "tabbed", "start_h1:h2", "Prepared");
  for (const tab of tabs) {
    await expectFacts(tab, { State: "Prepared", Recoverable: "Yes" });
    await expect(tab.getByText("Live", { exact: true })).toBeVisible();
  }
  await run(admin, "tabbed", "terminate", "Defined");
});
