import { expect, test } from "vitest";
import { decodeResponse } from "@/lib/registry/protocols/srs";
import { openCorpus } from "@/testing/corpus";
import { readOutcome } from "./writes";

test("real replies to writes are read as the registry meant them", (context) => {
  const corpus = openCorpus(context);
  const outcome = (file: string, name: string) => {
    const { document } = decodeResponse(corpus.bytes(`srs/XML-SRS/${file}`));
    return readOutcome({ type: "cancelDomain", name }, document.Response![0]!);
  };

  expect(outcome("03-error-business.xml", "kea.nz")).toMatchObject({
    state: "refused",
    fault: { id: "DOMAIN_INACTIVE" },
  });
  expect(outcome("08-DomainCreate-Real-Resp.xml", "kea.nz").state).toBe("unknown");
  expect(outcome("08-DomainCreate-Real-Resp.xml", "wotcha.geek.nz")).toMatchObject({
    state: "done",
    result: {
      issuedCode: expect.stringMatching(/^\w{8}$/),
      domain: { status: "active", expiresAt: new Date("2010-02-11T11:31:49+13:00"), renewalTermMonths: 1 },
    },
  });
});
