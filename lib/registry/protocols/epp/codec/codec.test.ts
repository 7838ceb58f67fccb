import { expect, test } from "vitest";
import {
  type CommandDraft,
  decode,
  decodeCommand,
  decodeResponse,
  encodeCommand,
  encodeResponse,
  isWrite,
  namespaces,
  privacyChange,
} from "..";

const epp = (content: string) => `<epp xmlns="${namespaces.epp}" xmlns:d="${namespaces.domain}">${content}</epp>`;
const command = (content: string) => epp(`<command>${content}<clTRID>ours-1</clTRID></command>`);
const reply = (content: string) =>
  epp(
    `<response><result code="1000"><msg>Done</msg></result>${content}<trID><svTRID>theirs</svTRID></trID></response>`,
  );

test("blank fields are left out, and only null clears one", () => {
  const address = { street: ["1 Quay St", " ", ""], city: "Whangārei", region: "", postcode: "0110", country: "NZ" };
  const postalInfo = [{ form: "local", name: "Tāne", organisation: " ", address }] as const;
  const xml = encodeCommand({
    type: "contact:create",
    id: "kea",
    postalInfo,
    fax: "",
    faxExtension: "1",
    email: "t@kea.nz",
    authCode: "secret",
  });
  expect(xml).not.toMatch(/\/>|:(org|sp|fax)/);
  expect(xml).toContain(
    "<contact:street>1 Quay St</contact:street><contact:city>Whangārei</contact:city><contact:pc>0110<",
  );
  expect(
    encodeCommand({ type: "contact:update", id: "kea", add: { statuses: [] }, change: { phone: null, fax: "" } }),
  ).toContain("</contact:id><contact:chg><contact:voice/></contact:chg>");
});

test("an update that is all extension has the empty change that the RFCs ask for", () => {
  const extensions = { dnssec: { add: { dsRecords: [] } }, fury: privacyChange(true) };
  const xml = encodeCommand(
    { type: "domain:update", name: "kea.nz", add: { nameServers: [] }, extensions },
    { extensionUris: [namespaces.fury20] },
  );
  expect(xml).toContain(
    `</domain:name><domain:chg/></domain:update></update><extension><fury:update xmlns:fury="${namespaces.fury20}">`,
  );
  expect(xml).toMatch(/<fury:add>.*PRIVATE.*<fury:rem>.*PUBLIC/);
});

const create = { type: "domain:create", name: "kea.nz", authCode: "secret" };
test.for<[object, string]>([
  [{ ...create, name: " " }, "domain:create.name must not be blank."],
  [{ ...create, authCode: undefined }, "domain:create.authCode is missing."],
  [{ ...create, authCode: "sec\0ret" }, "domain:create.authCode holds the character U+0000, which XML cannot carry."],
  [{ ...create, contacts: [{ id: "kea" }, { id: "k" }] }, "domain:create.contacts[1].id must have 3 to 16 characters."],
  [
    { ...create, period: { value: 1.5, unit: "years" } },
    "domain:create.period.value must be a whole number from 1 to 99.",
  ],
  [
    { ...create, nameServers: ["a.nz"], hostAttributes: [{ name: "b.nz" }] },
    "domain:create may have only one of nameServers, hostAttributes.",
  ],
  [
    { ...create, extensions: { fee: { fees: [{ amount: 22 }] } } },
    "domain:create.extensions.fee.fees[0].amount must be text.",
  ],
  [{ ...create, extensions: { secDNS: { keyTag: 1 } } }, "domain:create.extensions.secDNS is not an extension"],
  [
    { type: "domain:renew", name: "kea.nz", currentExpiry: "2027-02-29" },
    "domain:renew.currentExpiry must be a date like 2027-03-14.",
  ],
  [{ type: "domain:check", names: [] }, "domain:check.names must have at least one entry."],
  [{ type: "constructor" }, "type is not the name of a command."],
])("refuses to write %j", ([draft, message]) => {
  expect(() => encodeCommand(draft as CommandDraft)).toThrow(message);
});

const renew = (content: string) => command(`<renew><d:renew>${content}</d:renew></renew>`);
const [name, expiry] = ["<d:name>kea.nz</d:name>", "<d:curExpDate>2027-03-14</d:curExpDate>"];
test.for<[number, string, string]>([
  [2000, "an unknown verb", command("<restore/>")],
  [2001, "parts out of order", renew(expiry + name)],
  [2001, "a part twice", renew(name + name + expiry)],
  [2001, "a stray attribute", renew(`<d:name x="1">kea.nz</d:name>${expiry}`)],
  [2001, "stray text", renew(`${name}and${expiry}`)],
  [2001, "another verb's object", command(`<info><d:delete>${name}</d:delete></info>`)],
  [2003, "a missing part", renew(name)],
  [2003, "no transfer op", command(`<transfer><d:transfer>${name}</d:transfer></transfer>`)],
  [2005, "a bad value", renew(`${name}${expiry}<d:period unit="y">one</d:period>`)],
  [2101, "a host's renewal", command(`<renew><renew xmlns="${namespaces.host}"/></renew>`)],
  [2307, "an unknown object", command('<info><info xmlns="urn:other"/></info>')],
])("a server can answer %i to %s", ([code, , xml]) => {
  expect(decodeCommand(xml)).toMatchObject({ kind: "fault", code, clientTransactionId: "ours-1" });
});

test("what is past the limits, or is not EPP, is refused by name", () => {
  for (const [xml, cause] of [
    [epp(`${"<a>".repeat(64)}${"</a>".repeat(64)}`), "64 levels"],
    [`<!DOCTYPE epp [<!ENTITY a "b">]>${epp("<hello/>")}`, "entity declarations"],
    [epp(" ".repeat(2 ** 25)), "32 MB"],
    ["<epp><hello/></epp>", "not EPP"],
  ] as const) {
    expect(() => decode(xml)).toThrow(cause);
    expect(decodeCommand(xml)).toMatchObject({ kind: "fault", code: 2001 });
  }
});

test("a namespace decides what an element is, whatever its prefix", () => {
  const other =
    '<domain:renData xmlns:domain="urn:other" xmlns:p="urn:p" p:a="1" xml:lang="mi"><b xmlns="">c</b></domain:renData>';
  const { response } = decodeResponse(
    reply(
      `<resData>${other}<host:renData xmlns:host="${namespaces.domain}"><host:name>kea.nz</host:name></host:renData></resData>`,
    ),
  );
  expect(response.data).toEqual({ type: "domain:renew", name: "kea.nz" });
  expect(response.unknown).toMatchObject([
    { parent: "resData", namespace: "urn:other", attributes: { "{urn:p}a": "1" }, children: [{ namespace: "" }] },
  ]);
  expect(decodeResponse(encodeResponse(response)).response).toEqual(response);
});

test("a reply that breaks the schema gives what it can, and never a guess", () => {
  const odd = decodeResponse(
    reply(`<resData><d:infData><d:status s="odd"/>${name}<d:extra>1</d:extra></d:infData></resData>`),
  );
  expect(odd.response.data).toMatchObject({ name: "kea.nz", statuses: [{ status: "odd" }], sponsor: "" });
  expect(odd.response.unknown).toMatchObject([{ parent: "epp/response/resData/infData", name: "extra" }]);
  expect(odd.problems).toHaveLength(5);

  const { response } = decodeResponse(
    reply('<resData><d:chkData><d:cd><d:name avail="maybe">kea.nz</d:name></d:cd></d:chkData></resData>'),
  );
  expect([response.data, response.unknown[0]?.name]).toEqual([undefined, "chkData"]);
});

test("a response has only the extensions, and the versions, of its session", () => {
  const extensions = {
    grace: { statuses: [{ status: "addPeriod" }] },
    fee: { command: "create", currency: "NZD", fees: [{ amount: "22.00" }] },
  } as const;
  const xml = encodeResponse(
    { code: 1000, extensions, serverTransactionId: "theirs" },
    { extensionUris: [namespaces.fee011] },
  );
  expect(decodeResponse(xml).response.extensions).toEqual({ fee: { ...extensions.fee, version: "0.11", credits: [] } });
});

test("only a command that changes nothing counts as a read", () => {
  expect((["poll:request", "zone:list", "host:info"] as const).filter((type) => isWrite({ type }))).toEqual([]);
  expect((["poll:ack", "domain:renew", "zone:delete"] as const).every((type) => isWrite({ type }))).toBe(true);
  expect(["query", "request"].map((operation) => isWrite({ type: "domain:transfer", operation }))).toEqual([
    false,
    true,
  ]);
});
