import { expect, test } from "vitest";
import { openCorpus } from "../../../../../testing/corpus";
import { describeError, explainError, knownErrors } from "./explain-error";

test("every id that the SRS is known to have used is explained", (context) => {
  const corpus = openCorpus(context);
  const facts = corpus.text("../facts/srs.md");
  const ids = [...facts.matchAll(/^\| ([A-Z][^|]*)\|/gm)].flatMap(
    ([, cell]) => cell!.match(/\b[A-Z\d]+(?:_[A-Z\d]+)+\b/g) ?? [],
  );
  expect(Object.keys(knownErrors).sort()).toEqual([...ids, "RESPONSE_TOO_LARGE"].sort());
});

test.each([
  ["DOMAIN_ALREADY_EXISTS", "failed"],
  ["LOCK_ERROR", "retry"],
  ["SYSTEM_READONLY", "retry"],
  ["SYSTEM_ERROR", "unknown"],
  ["UNDETERMINED_RESULT", "unknown"],
  ["ACTION_ID_ALREADY_USED", "unknown"],
])("%s leaves a write %s, whatever its hint", (ErrorId, outcome) => {
  expect(explainError({ ErrorId, Hint: "INVALID_REQUEST_ERROR" })).toMatchObject({ known: true, outcome });
});

test("an id that we do not know is shown whole, and is a failure only if its hint blames the request", () => {
  const error = { ErrorId: "MOA_EXTINCT", Description: "No moa.", ErrorDetails: ["moa.nz", ""] };
  expect(describeError(error)).toContain("MOA_EXTINCT: No moa.; moa.nz.");
  expect(explainError({ ...error, Hint: "TEMPORARY_SERVER_ERROR" })).toMatchObject({
    known: false,
    outcome: "unknown",
  });
  expect(explainError({ ...error, Hint: "INVALID_REQUEST_ERROR" }).outcome).toBe("failed");
  expect(explainError({ ErrorId: "constructor" }).known).toBe(false);
});

test("an explanation never repeats a UDAI", () => {
  expect(explainError({ ErrorId: "INVALID_FIELD", ErrorDetails: ["x2B76rXd", "UDAI"] }).details).toEqual([
    "[hidden]",
    "UDAI",
  ]);
});
