import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import axe from "axe-core";

const screenshots = process.env.REHITA_E2E_SCREENSHOTS;
const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];

/** The page as it stands passes axe, wide and narrow, light and dark, and never scrolls sideways. */
export async function expectAccessible(page: Page, what: string) {
  await page.evaluate(axe.source);
  for (const width of [375, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    for (const colorScheme of ["dark", "light"] as const) {
      // Without transitions, a colour is never measured half-way between the themes.
      await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
      const violations = await page.evaluate(async (runOnly) => {
        const results = await (window as unknown as { axe: typeof axe }).axe.run({
          runOnly,
          resultTypes: ["violations"],
        });
        return results.violations.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
        );
      }, tags);
      expect.soft(violations, `${what}, ${colorScheme}, ${width} px`).toEqual([]);
      if (screenshots && (width === 375) === (colorScheme === "dark")) {
        const path = join(screenshots, `${what.replace(/\W+/g, "-")}-${width}.png`);
        await page.screenshot({ path, caret: "initial", fullPage: (await page.getByRole("dialog").count()) === 0 });
      }
    }
    const scrollWidth = await page.evaluate(() => document.documentElement.scrollWidth);
    expect.soft(scrollWidth, `the width of ${what}`).toBeLessThanOrEqual(width);
  }
}
