import { expect, test } from "vitest";
import { checkNode } from "./check-machine";

test.for([
  ["20.20.2", "2026-04-29", "ok", "until 30 Apr"],
  ["20.20.2", "2026-12-25", "warning", "such as Node 24"],
  ["25.1.0", "2026-12-25", "warning", "no security fixes since 1 Jun"],
  ["24.11.0", "2026-12-25", "ok", "2028"],
  ["24.11.0", "2028-05-01", "warning", "release that is current."],
  ["30.0.0", "2030-01-01", "ok", "Node 30.0.0"],
] as const)("Node %s on %s is %s", ([version, day, status, words]) => {
  expect(checkNode(version, new Date(day))).toMatchObject({ status, detail: expect.stringContaining(words) });
});
