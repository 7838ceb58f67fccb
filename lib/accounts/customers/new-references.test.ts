import { expect } from "vitest";
import { test } from "@/testing/fixtures";
import { unusedReferences } from "./new-references";

test("a made-up reference is never a customer's, a reserved one or a repeat", async ({ portal, desk }) => {
  await desk.customer({ reference: "C1" });
  const draws = ["C1", "C2", "C2", "C3", "C4", "C2", "C5"];
  expect(await unusedReferences(portal.db, 3, ["C3", null], () => draws.shift()!)).toEqual(["C2", "C4", "C5"]);
});
