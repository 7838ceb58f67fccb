import fc from "fast-check";
import { expect, test } from "vitest";
import { matchesPattern } from "@/lib/registry/match-pattern";
import { readNewName } from "@/lib/registry/names/domain-name";
import { findContradiction } from "@/lib/registry/overrides";
import { decodeResponse, namespaces, type Zone } from "@/lib/registry/protocols/epp";
import { type Corpus, openCorpus } from "@/testing/corpus";
import { policyOfZone } from "./published-policy";

/** The whole zone that the mapping's own text gives as its example. */
function zoneInSpec(corpus: Corpus) {
  const spec = corpus.text("../specs/epp-registry-mapping.txt");
  const zone = /^Example of a <registry:zone> element:\s*(<registry:zone>.*?<\/registry:zone>)\s*^3\. /ms.exec(
    spec.replace(/^(Gould, et al|Internet-Draft).*\n/gm, ""),
  )![1];
  const { response } = decodeResponse(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response>
    <result code="1000"><msg>Done</msg></result>
    <resData><registry:infData xmlns:registry="${namespaces.registry}">${zone}</registry:infData></resData>
    <trID><svTRID>S-1</svTRID></trID></response></epp>`);
  return (response.data as { zone: Zone }).zone;
}

test("the mapping's own example becomes rules that a name is held to", (context) => {
  const corpus = openCorpus(context);
  const policy = policyOfZone(zoneInSpec(corpus), { quotesFees: true, system: { maxConnections: 2 } });
  expect(policy).toMatchObject({
    zone: "example",
    terms: { minMonths: 12, maxMonths: 120, stepMonths: 12, offeredMonths: [12, 24, 36, 60, 120] },
    atExpiry: "renews",
    graceDays: { registration: 5, renewal: 5, autoRenewal: 45 },
    restoreDays: 30,
    transfers: { waitDays: 5, addsMonths: 12 },
    contacts: { roles: ["registrant", "admin", "technical"], alsoRequired: [] },
    nameServers: { max: 13 },
    ds: { max: 13, algorithms: [3], digestTypes: [1] },
    limits: { namesPerCheck: 5, connections: 2 },
    privacy: "none",
    can: { quoteFees: false, listPortfolio: false },
  });
  const verdict = (label: string) => {
    const read = readNewName(`${label}.example`, [policy]);
    return "reason" in read ? read.reason : "allowed";
  };
  expect(verdict("kakapo")).toBe("allowed");
  expect(verdict("kea")).toContain("needs at least 5");
  expect(verdict("k".repeat(51))).toContain("the limit is 50");
  expect(verdict("reserved1")).toContain("does not allow");
  expect(verdict("kākāpō")).toContain("cannot hold “ā”");
});

test("whatever numbers a registry publishes, its rules agree with each other and offer a term", (context) => {
  const corpus = openCorpus(context);
  const zone = zoneInSpec(corpus);
  const number = fc.oneof(fc.nat(15), fc.nat(65_535));
  const period = fc.record({ value: number, unit: fc.constantFrom("years", "months", "days", "hours") });
  const length = fc.record({ min: period, max: period, default: period });
  const periods = fc.array(fc.record({ command: fc.constantFrom("create", "renew", "transfer"), length }));
  const names = fc.array(fc.record({ level: fc.constant(2), minLength: number, maxLength: number }), { maxLength: 1 });
  const nameServers = fc.record({ min: number, max: number });
  fc.assert(
    fc.property(fc.record({ periods, names, nameServers, maxCheck: number }), (rules) => {
      const domain = { ...zone.domain, ...rules } as Zone["domain"];
      const policy = policyOfZone({ ...zone, domain }, { quotesFees: false });
      const { minMonths, maxMonths, offeredMonths } = policy.terms;
      expect(findContradiction(policy)).toBeUndefined();
      expect([offeredMonths[0], offeredMonths.at(-1)]).toEqual([minMonths, maxMonths]);
      expect(Math.min(minMonths, policy.limits.namesPerCheck)).toBeGreaterThan(0);
      expect(maxMonths).toBeLessThanOrEqual(120);
    }),
    { seed: 6, numRuns: 300 },
  );
});

// A backtracking engine would not finish the first three in a lifetime.
test.for([
  ["^(a+)+$", false],
  ["^(a|a?)+$", false],
  ["^(.*a){40}$", false],
  ["^a+-$", true],
  ["((a{999}){999}){999}", undefined],
  ["^(?!xn--)", undefined],
  ["(a)\\1", undefined],
  ["[", undefined],
] as const)("a registry's pattern gets its answer, or is left to the registry: %s", ([expression, answer]) => {
  expect(matchesPattern({ expression }, `${"a".repeat(62)}-`)).toBe(answer);
});
