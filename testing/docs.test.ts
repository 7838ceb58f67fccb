import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";

const root = packageRoot();
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md"));

const prose = (page: string): string => readFileSync(join(root, page), "utf8").replace(/^```[^]*?^```/gm, "");

function anchorsOf(page: string): string[] {
  const headings = [...prose(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) => heading!.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));
}

test.for(pages)("every link and source path in %s leads somewhere", (page) => {
  const links = [...prose(page).matchAll(/\]\(([^):#]*)(?:#([^)]+))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const paths = [...prose(page).matchAll(/`((?:app|cli|components|e2e|lib|server|testing)\/[^`*A-Z\s]*)`/g)].filter(
    ([, path]) => !existsSync(join(root, path!)),
  );
  expect([...links, ...paths].map(([whole]) => whole)).toEqual([]);
});
