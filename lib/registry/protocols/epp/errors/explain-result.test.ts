import { expect, test } from "vitest";
import { openCorpus } from "../../../../../testing/corpus";
import { decodeResponse, describeResult, explainResult, resultMessage } from "..";

test("every code in the XSD has its message, and every failure its advice", (context) => {
  const corpus = openCorpus(context);
  const codes = [...corpus.text("epp/xsd/epp-1.0.xsd").matchAll(/value="(\d{4})"/g)].map(([, code]) => Number(code));
  expect(codes).toHaveLength(34);
  expect(codes.filter((code) => !resultMessage(code) || (code >= 2000 && !explainResult({ code }).known))).toEqual([]);
});

test("IRS's own code sharpens the explanation", (context) => {
  const corpus = openCorpus(context);
  const { response } = decodeResponse(corpus.text("epp/responses/nz-irs-pyepp/cli-host-info.xml"));
  expect(describeResult(response)).toMatch(
    /^2303\/6010 \(Object does not exist; Host does not exist\): .* no such name server/,
  );
});

test("only a refusal that we know shows that nothing was done", () => {
  expect([2202, 2502, 2400, 2999].map((code) => explainResult({ code }).outcome)).toEqual([
    "failed",
    "retry",
    "unknown",
    "unknown",
  ]);
  const echo = { code: 2202, details: [{ reason: "0aB3xY7k9Qm2Zt5w has lapsed" }] };
  expect(explainResult(echo, "<d:pw>0aB3xY7k9Qm2Zt5w</d:pw>").details).toEqual(["[hidden] has lapsed"]);
});
