import { expectAccessible } from "./support/accessibility";
import { notice, signIn } from "./support/steps";
import { expect, test } from "./support/test";

test("each zone's names show as they come, and a zone that fails says so by itself", async ({
  page,
  allowConsoleError,
}) => {
  allowConsoleError(/503.*zone=example/);
  let giveUp!: () => void;
  const givenUp = new Promise<void>((resolve) => (giveUp = resolve));
  await page.route(
    /\/api\/names.*zone=example/,
    async (route) => {
      await givenUp;
      await route.fulfill({ status: 503, json: { detail: "The registry did not answer within 15 seconds." } });
    },
    { times: 1 },
  );
  await signIn(page);
  await page.goto("/find?q=slowpoke");
  const row = (name: string) => page.getByRole("listitem", { name, exact: true });
  await expect(row("slowpoke.nz")).toContainText("Available");
  await expect(row("slowpoke.test")).toContainText("Available");
  await expect(page.getByText("Asking the .example registry…")).toBeVisible();
  await expectAccessible(page, "a search that waits for one zone");

  giveUp();
  const failure = notice(page, "The .example registry could not be asked");
  await expect(failure).toContainText("within 15 seconds");
  await expect(row("slowpoke.nz")).toBeVisible();
  await expectAccessible(page, "a search with one zone failing");
  await failure.getByRole("button", { name: "Try again" }).click();
  await expect(row("slowpoke.example")).toContainText("Available");
});
