import { expect, onTestFinished, test } from "vitest";
import type { PendingWrite } from "@/lib/registry/writes";
import { type Corpus, openCorpus } from "@/testing/corpus";
import { replyXml, startPeer } from "@/testing/epp-peer";
import { openEppRegistry } from "./epp-registry";
import { irsPolicy } from "./irs-policy";

const unwitnessed = { sending: async () => undefined, received: async () => undefined };

/** An adapter whose registry gives what IRS really gave, unless `instead` has a result code for the command. */
async function atIrs(
  corpus: Corpus,
  { registrarId = "933", now = "2023-03-01", instead = {} as Record<string, number> } = {},
) {
  const captured = (file: string) => corpus.text(`epp/responses/${file}`);
  const peer = await startPeer(
    ({ xml, id }) => {
      const [, object = "poll", verb = "request"] = /<(domain|contact|host):(\w+)/.exec(xml) ?? [];
      const code = instead[`${object}-${verb}`];
      if (code) return replyXml(code, id);
      const answer = captured(`nz-irs-pyepp-rewrapped/${object}-${verb}.xml`);
      return answer.replace(/<clTRID>.*<\/clTRID>/, "").replace("<trID>", `<trID><clTRID>${id}</clTRID>`);
    },
    { greeting: captured("nz-irs-pyepp/greeting.xml") },
  );
  const registry = openEppRegistry({ ...peer.options, registrarId, timeoutMs: 30_000 }, peer.options, {
    policies: async () => [irsPolicy],
    now: async () => new Date(now),
    codeKey: Buffer.alloc(32),
  });
  onTestFinished(() => registry.close());
  return { registry, peer };
}

const renewalFrom = (currentExpiry: string, termMonths = 12): PendingWrite => ({
  actionId: "renewal-1",
  sentAt: new Date("2023-02-20"),
  write: { type: "renewDomain", name: "internet.nz", termMonths, currentExpiry },
});

test("reads what IRS really answered", async (context) => {
  const corpus = openCorpus(context);
  const { registry } = await atIrs(corpus);
  const holder = { handleId: "inz-contact-1", name: "inz", address: { line1: "18 test street", country: "NZ" } };
  expect((await registry.readDomains(["internet.nz"])).get("internet.nz")).toMatchObject({
    status: "active",
    registeredAt: new Date("2023-02-23T21:56:22.713Z"),
    expiresAt: new Date("2024-02-23T21:56:22.713Z"),
    contacts: { registrant: holder, admin: holder, technical: holder },
    nameServers: [],
    dsRecords: [{ digestType: 1, digest: "4FFB0F3F0FB5EDBAA0067D1CD94BB545249CFEA2" }, {}, { keyTag: 17600 }],
    graces: [{ kind: "registration" }],
    privacy: false,
  });
  expect(await registry.checkNames(["inz2.nz", "inz1.nz"])).toMatchObject([
    { status: "available" },
    { status: "active" },
  ]);
  expect(await registry.readPolicy("nz")).toBeUndefined();
  const pages = [];
  for await (const page of registry.readQueue()) pages.push(page);
  expect(pages).toMatchObject([[{ notice: { receipt: "27690316", handleIds: ["inz-contact-1"], domains: [] } }]]);
});

test("an answer about another name, or one that leaves a name out, is no answer", async (context) => {
  const corpus = openCorpus(context);
  const { registry } = await atIrs(corpus);
  const incomplete = { fault: { id: "INCOMPLETE_RECORD" } };
  await expect(registry.readDomains(["other.nz"])).rejects.toMatchObject(incomplete);
  await expect(registry.checkNames(["inz2.nz", "other.nz"])).rejects.toMatchObject(incomplete);
  expect(await (await atIrs(corpus, { registrarId: "934" })).registry.readDomains(["internet.nz"])).toEqual(new Map());
});

test("settles a renewal by its expiry, and gives up where the expiry cannot tell", async (context) => {
  const corpus = openCorpus(context);
  const { registry } = await atIrs(corpus, { now: "2023-02-21" });
  const stateOf = async (pending: PendingWrite, at = registry) => (await at.enquire(pending, unwitnessed)).state;
  expect(await stateOf(renewalFrom("2024-02-23T21:56:22.713Z"))).toBe("noRecord");
  expect(await stateOf(renewalFrom("2023-02-23T21:56:22.713Z"))).toBe("done");
  expect(await stateOf(renewalFrom("2023-02-23T21:56:22.713Z", 24))).toBe("undetermined");
  // By now the registry's own renewal would have moved it to the same day.
  const later = (await atIrs(corpus, { now: "2023-03-01" })).registry;
  expect(await stateOf(renewalFrom("2023-02-23T21:56:22.713Z"), later)).toBe("undetermined");
});

test("a renewal names the UTC day that it was first asked from, and a failing server is not a refusal", async (context) => {
  const corpus = openCorpus(context);
  const { registry, peer } = await atIrs(corpus, { instead: { "domain-renew": 2400 } });
  // In New Zealand this is already the 24th.
  const pending = { ...renewalFrom("2024-02-23T21:56:22.713Z"), sentAt: undefined };
  expect(await registry.send([pending], () => unwitnessed)).toMatchObject([{ state: "notApplied" }]);
  expect(peer.commands.filter((xml) => xml.includes("curExpDate>2024-02-23<"))).toHaveLength(1);
});
