import { expect, type Page } from "@playwright/test";
import { notice, press } from "./steps";

/** Fails the next form that a script sends, as a lost connection does, but with nothing for the console to report. */
function cutNextPost(page: Page) {
  return page.evaluate(() => {
    const { fetch } = window;
    window.fetch = (input, init) => {
      if (init?.method !== "POST") return fetch(input, init);
      window.fetch = fetch;
      return Promise.reject(new TypeError("Failed to fetch"));
    };
  });
}

function scriptsHaveTakenOver(page: Page) {
  return page.waitForFunction(() => {
    const button = document.querySelector("main form button");
    return button && Object.keys(button).some((key) => key.startsWith("__reactProps"));
  });
}

/** Opens a page, types before its scripts have come, and finds it all still there after they have and, but for a password, after a cut. */
export async function typeEarlyThenCut(
  page: Page,
  path: string,
  type: () => Promise<unknown>,
  button: string | RegExp,
) {
  const typed = () =>
    page
      .locator("main form :is(input, select, textarea):visible")
      .evaluateAll((all: HTMLInputElement[]) => all.map(({ type, value, checked }) => ({ type, value, checked })));
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/_next/static/**/*.js", (route) => released.then(() => route.continue()));
  await page.goto(path, { waitUntil: "commit" });
  await type();
  const before = await typed();
  release();
  await scriptsHaveTakenOver(page);
  expect(await typed()).toEqual(before);
  await cutNextPost(page);
  await press(page, button);
  await expect(notice(page, "We got no answer")).toBeVisible();
  expect(await typed()).toEqual(before.map((each) => (each.type === "password" ? { ...each, value: "" } : each)));
  await page.unrouteAll();
}
