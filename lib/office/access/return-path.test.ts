import { expect, test } from "vitest";
import { returnPath } from "./return-path";

test("a path in the portal is kept, with its query", () => {
  expect(returnPath("/domains?q=kea&sort=expires")).toBe("/domains?q=kea&sort=expires");
  expect(returnPath("/domains/kōwhai.co.nz")).toBe("/domains/k%C5%8Dwhai.co.nz");
});

test.each([
  "https://elsewhere.example/",
  "//elsewhere.example/x",
  "/\\elsewhere.example/x",
  "/\t/elsewhere.example/x",
  "/.//elsewhere.example",
  "javascript:void(0)",
  "//",
  "/sign-in?next=/sign-in",
  undefined,
])("%j leads home", (asked) => {
  expect(returnPath(asked)).toBe("/");
});
