import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import { fileOf, listOffered, releases } from "./releases";

test("every export, command, flag, setting and route that was released is still there", async () => {
  const today = new Set((await listOffered(packageRoot())).split("\n"));
  for (const commit of releases) {
    const released = readFileSync(fileOf(commit, "offered.txt"), "utf8").split("\n");
    expect(
      released.filter((line) => !today.has(line)),
      `gone since ${commit}`,
    ).toEqual([]);
  }
});
