import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { settingNames } from "./config";
import { packageRoot } from "./package-root";

test("the manual's table of settings has every setting, and no other", () => {
  const manual = readFileSync(join(packageRoot(), "docs/running/operations.md"), "utf8");
  const table = manual.split(/^## /m).find((section) => section.startsWith("Settings\n"))!;
  const firstCells = table.match(/^\| `[^|]*/gm)!.join();
  expect(firstCells.match(/(?<=`)[A-Z_]+(?=`)/g)!.sort()).toEqual(settingNames.toSorted());
});
