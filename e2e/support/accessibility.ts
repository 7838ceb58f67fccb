import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import type axe from "axe-core";

const axeSource = readFileSync(new URL(import.meta.resolve("axe-core/axe.min.js")), "utf8");
const screenshots = process.env.REHITA_E2E_SCREENSHOTS;
const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];

interface View {
  width: number;
  colorScheme: "light" | "dark";
}

/** Each width and each theme. The last is how the test carries on. */
const usualViews: View[] = [
  { width: 375, colorScheme: "dark" },
  { width: 1280, colorScheme: "light" },
];

/** For the frames that differ with the width, whose parts the usual views see in one theme only. */
export const everyView: View[] = [
  { width: 375, colorScheme: "light" },
  { width: 1280, colorScheme: "dark" },
  ...usualViews,
];

/** axe is the costliest thing that a browser test does, so unless asked it looks at only the last of the usual views. */
const thorough = Boolean(process.env.REHITA_E2E_THOROUGH || screenshots);

/** The page as it stands passes axe, and never scrolls sideways, narrow or wide. */
export async function expectAccessible(page: Page, what: string, views = usualViews) {
  // In place of axe's rule, which looks once: Next.js takes the title away for a moment as it refreshes a page.
  await expect(page).toHaveTitle(/\S/);
  if (await page.evaluate(() => !("axe" in window))) await page.evaluate(axeSource);
  for (const view of screenshots ? everyView : views) {
    const { width, colorScheme } = view;
    await page.setViewportSize({ width, height: 800 });
    if (thorough || views !== usualViews || view === views.at(-1)) {
      // Without transitions, a colour is never measured half-way between the themes.
      await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
      expect.soft(await findViolations(page), `${what}, ${colorScheme}, ${width} px`).toEqual([]);
    }
    expect.soft(await page.evaluate(measureWidth), `the width of ${what}`).toBeLessThanOrEqual(width);
    if (screenshots) {
      const path = join(screenshots, `${what.replace(/\W+/g, "-")}-${width}-${colorScheme}.png`);
      await page.screenshot({ path, caret: "initial", fullPage: (await page.getByRole("dialog").count()) === 0 });
    }
  }
}

/** After a frame, in which whatever follows the window's size has moved. */
async function measureWidth(): Promise<number> {
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return document.documentElement.scrollWidth;
}

function findViolations(page: Page): Promise<string[]> {
  return page.evaluate(async (runOnly) => {
    const results = await (window as unknown as { axe: typeof axe }).axe.run({
      runOnly,
      rules: { "document-title": { enabled: false } },
      resultTypes: ["violations"],
    });
    return results.violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
  }, tags);
}
