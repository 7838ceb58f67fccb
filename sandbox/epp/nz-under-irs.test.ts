import { expect, test } from "vitest";
import { bufferSource } from "@/lib/platform/files/file-source";
import { findLayout } from "@/lib/platform/files/find-layout";
import { readDomainList } from "@/lib/portfolio/sync/read-list";
import { statementFields } from "@/lib/reconciliation/statements/fields";
import { irsPolicy } from "@/lib/registry/adapters/epp/irs-policy";
import { type CommandDraft, privacyChange, privacyOf, privacyProperty } from "@/lib/registry/protocols/epp";
import { card, CODE, EPP_START, HOSTS, startEppSandbox } from "@/testing/epp-registrar";
import { TestRegistrar } from "@/testing/sandbox-registrar";
import { readWholeStatement } from "@/testing/statements";

const years = (value: number) => ({ value, unit: "years" }) as const;
const ds = { keyTag: 7, algorithm: 13, digestType: 2, digest: "AB".repeat(32) };
const restore = (name: string) =>
  ({ type: "domain:update", name, extensions: { restore: { operation: "request" } } }) as const;

test("domains, contacts and hosts follow IRS's rules", async (context) => {
  const { sandbox, us, rival } = await startEppSandbox(context);
  expect(sandbox.connections.epp.zones).toEqual(["nz", "example"]);
  await expect(new TestRegistrar(sandbox.clients.registrar).create("kea.nz")).rejects.toThrow(/INVALID_CCTLD/);

  const extensions = { dnssec: { dsRecords: [ds] }, fury: { properties: [privacyProperty(true)] } };
  const created = await us.ok(us.creation("Kea.NZ", { period: years(2), extensions }));
  expect(created.data).toMatchObject({ name: "kea.nz", createdAt: EPP_START, expiresAt: "2029-03-14T01:00:00.000Z" });
  expect(created.extensions.fee).toMatchObject({ currency: "NZD", fees: [{ amount: "44.00" }] });
  const kea = await us.info("kea.nz");
  expect(kea).toMatchObject({ statuses: ["ok"], graces: ["addPeriod"], sponsor: "900", dnssec: { dsRecords: [ds] } });
  expect([kea.graceEnd?.endsAt, kea.authCode]).toEqual(["2027-03-19T01:00:00.000Z", undefined]);
  expect(privacyOf(kea.fury?.properties)).toBe(true);
  // Another registrar learns nothing of the contacts, nor whether a code is right.
  for (const authCode of [CODE, "wrong"]) {
    const { data } = await rival.ok({ type: "domain:info", name: "kea.nz", authCode });
    expect([data?.sponsor, data?.registrant, data?.contacts]).toEqual(["900", undefined, []]);
  }
  const names = ["kea.nz", "tui.co.nz", "gov.nz", "-.nz", "kea.com"];
  expect((await us.ok({ type: "domain:check", names })).data?.results.map(({ reason }) => reason)).toEqual([
    ...["Registered", undefined, "Reserved"],
    ...["Not a valid name in this zone", "Not a zone of this registry"],
  ]);
  expect((await us.send({ type: "host:info", name: "no.example.net" })).details[0]?.ciraCode).toBe(6010);

  const glue = [{ address: "192.0.2.1", version: "v4" }] as const;
  const international = [{ ...card.postalInfo[0], form: "international" }] as const;
  const ascii = [{ ...international[0], name: "Mere", address: { city: "Nelson", country: "NZ" } }] as const;
  await us.ok({ type: "contact:create", id: "ascii-1", ...card, postalInfo: ascii });
  const refusals: [CommandDraft, RegExp][] = [
    [us.creation("kea.nz"), /^2302/],
    [us.creation("tui.nz", { period: { value: 6, unit: "months" } }), /^2004/],
    [us.creation("tui.nz", { period: years(11) }), /^2004/],
    [us.creation("tui.nz", { authCode: "short" }), /^2306.*code/],
    [us.creation("tui.nz", { contacts: [] }), /^2003.*admin/],
    [us.creation("tui.nz", { registrant: "rival-1" }), /^2201/],
    [us.creation("tui.nz", { registrant: "ascii-1" }), /^2306.*int or loc/],
    [us.creation("tui.nz", { nameServers: HOSTS.slice(1) }), /^2306.*fewer name servers/],
    [us.creation("tui.nz", { nameServers: ["a.example.net", "b.example.net"] }), /^2303/],
    [us.creation("tui.nz", { nameServers: [], hostAttributes: [{ name: "a.example.net" }] }), /^2102/],
    [us.creation("tui.govt.nz"), /^2201/],
    [us.creation("xn--kk-dlab.nz"), /^2003.*idn/],
    [{ type: "domain:check", names: Array(16).fill("tui.nz") }, /^2306.*15/],
    [{ type: "domain:update", name: "kea.nz" }, /^2003/],
    [{ type: "domain:update", name: "kea.nz", add: { statuses: [{ status: "serverHold" }] } }, /^2306/],
    [{ type: "domain:renew", name: "kea.nz", currentExpiry: "2028-03-14" }, /^2306.*2029-03-14/],
    [{ type: "domain:renew", name: "kea.nz", currentExpiry: "2029-03-14", period: years(9) }, /^2306.*further/],
    [{ type: "contact:create", id: "wide-1", ...card, postalInfo: international }, /^2005.*ASCII/],
    [{ type: "contact:create", id: "rival-1", ...card }, /^2302/],
    [{ type: "contact:info", id: "rival-1" }, /^2201/],
    [{ type: "contact:delete", id: "registrar-1" }, /^2305/],
    [{ type: "contact:transfer", operation: "request", id: "rival-1", authCode: CODE }, /^2101/],
    [{ type: "host:create", name: "ns1.kea.nz" }, /^2003/],
    [{ type: "host:create", name: "ns1.tui.nz", addresses: glue }, /^2303/],
    [{ type: "host:create", name: "ns3.example.net", addresses: glue }, /^2306/],
    [{ type: "host:create", name: "ns1.kea.nz", addresses: [{ ...glue[0], version: "v6" }] }, /^2005/],
    [{ type: "host:delete", name: HOSTS[0]! }, /^2305/],
    [{ type: "zone:info", name: "nz" }, /^2303/],
    [{ type: "poll:ack", messageId: "nonsense" }, /^2303/],
  ];
  for (const [command, verdict] of refusals) expect.soft(await us.verdict(command)).toMatch(verdict);
  expect(await rival.verdict({ type: "host:create", name: "ns1.kea.nz", addresses: glue })).toMatch(/^2201/);
  expect(await rival.verdict({ type: "domain:delete", name: "kea.nz" })).toMatch(/^2201/);

  await us.ok(
    us.creation("xn--kk-dlab.nz", { nameServers: [], extensions: { idn: { table: "nz", unicodeName: "kākā.nz" } } }),
  );
  expect(await us.info("xn--kk-dlab.nz")).toMatchObject({ statuses: ["inactive"], idn: { unicodeName: "kākā.nz" } });

  await us.ok({ type: "host:create", name: "ns1.kea.nz", addresses: glue });
  await us.ok({
    ...{ type: "domain:update", name: "kea.nz" },
    add: {
      nameServers: ["ns1.kea.nz"],
      contacts: [{ role: "billing", id: "registrar-1" }],
      statuses: [{ status: "clientHold" }],
    },
    remove: { nameServers: HOSTS.slice(1) },
    extensions: { dnssec: { remove: { all: true } }, fury: privacyChange(false) },
  });
  const add = { addresses: [{ address: "2001:DB8:0::1", version: "v6" }] } as const;
  await us.ok({ type: "host:update", name: "ns1.kea.nz", newName: "dns.kea.nz", add });
  const changed = await us.info("kea.nz");
  expect(changed).toMatchObject({
    nameServers: [HOSTS[0], "dns.kea.nz"],
    childHosts: ["dns.kea.nz"],
    statuses: ["clientHold"],
  });
  expect([changed.contacts.length, changed.dnssec, privacyOf(changed.fury?.properties)]).toEqual([3, undefined, false]);
  expect((await rival.ok({ type: "host:info", name: "dns.kea.nz" })).data).toMatchObject({
    statuses: [{ status: "linked" }, { status: "ok" }],
    addresses: [glue[0], { address: "2001:db8::1" }],
  });
  const hosts = await us.ok({ type: "host:check", names: ["dns.kea.nz", "ns1.kea.nz", "no dots"] });
  expect(hosts.data?.results.map(({ available }) => available)).toEqual([false, true, false]);

  const change = { phone: null, postalInfo: [{ form: "local", organisation: "Pārata & Co" }] } as const;
  await us.ok({ type: "contact:update", id: "registrar-1", change });
  const { data: contact } = await us.ok({ type: "contact:info", id: "registrar-1" });
  expect(contact?.postalInfo).toEqual([{ ...card.postalInfo[0], organisation: "Pārata & Co" }]);
  expect([contact?.phone, contact?.authCode]).toEqual([undefined, CODE]);
  await us.ok({ type: "contact:delete", id: "ascii-1" });
  const contacts = await us.ok({ type: "contact:check", ids: ["ascii-1", "rival-1", "auto-1"] });
  expect(contacts.data?.results.map(({ available }) => available)).toEqual([true, false, false]);
});

test("the calendar runs .nz's life cycle, and the statement accounts for it", async (context) => {
  const { sandbox, us, rival } = await startEppSandbox(context);
  for (const name of ["kea.nz", "tui.nz", "weka.nz", "typo.nz"]) await us.ok(us.creation(name));
  await us.ok({ type: "host:create", name: "ns.weka.nz", addresses: [{ address: "192.0.2.1", version: "v4" }] });
  await rival.ok(rival.creation("moa.nz", { nameServers: [...HOSTS, "ns.weka.nz"] }));

  const undone = await us.ok({ type: "domain:delete", name: "typo.nz" });
  expect([undone.code, undone.extensions.fee?.credits]).toEqual([1000, [{ amount: "-22.00" }]]);
  expect(await us.verdict({ type: "domain:info", name: "typo.nz" })).toMatch(/^2303/);

  const take = { type: "domain:transfer", operation: "request", name: "tui.nz", authCode: CODE } as const;
  expect(await rival.verdict(take)).toMatch(/^2106/);
  await sandbox.advance(5);
  expect(await rival.verdict({ ...take, authCode: "Wrong4Wrong5Wron" })).toMatch(/^2202/);
  expect(await rival.ok(take)).toMatchObject({ code: 1000, data: { status: "serverApproved" } });
  expect(await rival.info("tui.nz")).toMatchObject({
    registrant: expect.stringMatching(/^auto-/),
    expiresAt: "2028-03-14T01:00:00.000Z",
  });
  expect(await us.verdict(take), "a code works once").toMatch(/^2202/);
  expect(await us.news()).toEqual(["Domain tui.nz has been transferred to another Registrar."]);
  await sandbox.advance(25);
  expect(await rival.verdict({ ...take, name: "kea.nz" }), "and for 30 days").toMatch(/^2202/);

  await sandbox.advance(340);
  expect(await us.info("kea.nz")).toMatchObject({
    expiresAt: "2029-03-14T01:00:00.000Z",
    graces: ["autoRenewPeriod"],
    graceEnd: { endsAt: "2028-04-28T01:00:00.000Z" },
  });
  for (const name of ["kea.nz", "weka.nz"]) expect(await us.verdict({ type: "domain:delete", name })).toBe("1001");
  expect(await us.info("kea.nz")).toMatchObject({
    expiresAt: "2028-03-14T01:00:00.000Z",
    statuses: ["pendingDelete"],
    graces: ["redemptionPeriod"],
  });
  expect(await rival.news()).toEqual(["Delegation lost for moa.nz: host ns.weka.nz."]);
  expect(await us.verdict({ type: "domain:renew", name: "kea.nz", currentExpiry: "2028-03-14" })).toMatch(/^2304/);
  expect((await us.ok(restore("kea.nz"))).extensions.fee?.fees).toEqual([{ amount: "22.00" }]);
  expect(await us.info("kea.nz")).toMatchObject({ statuses: ["pendingDelete"], graces: ["pendingRestore"] });
  const report = {
    ...{
      dataBefore: "Before",
      dataAfter: "After",
      deletedAt: "2028-03-18T01:00:00Z",
      restoredAt: "2028-03-18T01:00:00Z",
    },
    ...{ reason: "Asked for", statements: [{ text: "True" }] },
  };
  await us.ok({ type: "domain:update", name: "kea.nz", extensions: { restore: { operation: "report", report } } });
  expect(await us.info("kea.nz")).toMatchObject({ statuses: ["ok"], expiresAt: "2029-03-14T01:00:00.000Z" });

  await sandbox.advance(90);
  expect((await us.info("weka.nz")).graces).toEqual(["pendingDelete"]);
  expect(await us.verdict(restore("weka.nz"))).toMatch(/^2304/);
  const list = await sandbox.control("GET", "/epp/domain-list");
  expect(await readDomainList(bufferSource(list.name, Buffer.from(list.content)), [irsPolicy])).toEqual([
    "kea.nz",
    "weka.nz",
  ]);
  await sandbox.advance(2);
  expect(await us.news()).toEqual(["Domain weka.nz has been deleted."]);
  expect((await rival.info("moa.nz")).nameServers).toEqual(HOSTS);

  const { name, content } = await sandbox.control("POST", "/epp/statement", { month: "2028-03" });
  const period = "12,2028-03-14T01:00:00.000Z,2029-03-14T01:00:00.000Z";
  expect(content.split("\n").slice(1, -1)).toEqual([
    `2028-03-14T01:00:00.000Z,kea.nz,Auto Renew,${period},22.00,NZD,900-202803`,
    `2028-03-14T01:00:00.000Z,weka.nz,Auto Renew,${period},22.00,NZD,900-202803`,
    `2028-03-18T01:00:00.000Z,kea.nz,Credit,${period},-22.00,NZD,900-202803`,
    `2028-03-18T01:00:00.000Z,weka.nz,Credit,${period},-22.00,NZD,900-202803`,
    `2028-03-18T01:00:00.000Z,kea.nz,Restore Renewal,${period},22.00,NZD,900-202803`,
  ]);
  const source = bufferSource(name, Buffer.from(content));
  const { lines, problems } = await readWholeStatement(source, {
    ...(await findLayout(source, statementFields)),
    ...{ gst: "without", decimals: "auto", dates: "dayFirst", charges: "positive", terms: "auto" },
    ...{ timeZone: "UTC", policies: [irsPolicy], now: new Date("2028-07-01"), gstRateAt: () => 0.15 },
  });
  expect(problems).toEqual([]);
  expect(lines.map(({ kind, cents, termMonths }) => `${kind} ${cents} ${termMonths}`).slice(3)).toEqual([
    "credit -2200 12",
    "renewal 2200 12",
  ]);
  expect(lines[4]).toMatchObject({ invoiceId: "900-202803", periodStart: new Date("2028-03-14T01:00:00Z") });
});

test("the controls move the rival and the registry in zones served over EPP", async (context) => {
  const { sandbox, us } = await startEppSandbox(context);
  const { control } = sandbox;
  const registrant = { name: "Hēmi Walker", email: "hemi@example.org" };
  const request = (name: string, authCode: string) =>
    ({ type: "domain:transfer", operation: "request", name, authCode }) as const;
  for (const name of ["kākā.nz", "premium.example"]) {
    await control("POST", "/rival/domains", { name, termMonths: 12, registrant, ageDays: 6 });
  }
  await control("POST", "/rival/domains", { name: "gone.nz", termMonths: 12, registrant, cancelled: true });
  const listed = await control("GET", "/rival/domains");
  expect(listed).toMatchObject([{ status: "PendingRelease" }, { registrant }, { unicodeName: "kākā.nz" }]);
  expect(await control("GET", "/rival/domains")).toEqual(listed);

  await us.ok(request("xn--kk-dlab.nz", listed[2].udai));
  await control("POST", "/registry/lock", { name: "kākā.nz", locked: true });
  expect((await us.info("xn--kk-dlab.nz")).statuses).toContain("serverUpdateProhibited");
  expect(await us.verdict({ type: "domain:delete", name: "xn--kk-dlab.nz" })).toMatch(/^2304/);
  await expect(control("POST", "/rival/take", { name: "kākā.nz" })).rejects.toThrow(/locked/);
  await expect(control("POST", "/registry/new-udai", { name: "kākā.nz" })).rejects.toThrow(/registrar makes each code/);
  await control("POST", "/registry/lock", { name: "kākā.nz", locked: false });
  expect(await control("POST", "/rival/take", { name: "kākā.nz" })).toMatchObject({
    registrant,
    transferWaiting: false,
  });

  await us.ok({ ...request("premium.example", listed[1].udai), extensions: { fee: { fees: [{ amount: "250" }] } } });
  await control("POST", "/rival/answer", { name: "premium.example", answer: "approve" });
  expect(await control("POST", "/rival/take", { name: "premium.example" })).toMatchObject({ transferWaiting: true });
  await control("POST", "/registry/lock", { name: "premium.example", locked: true });
  expect(await us.news()).toEqual([
    "Domain xn--kk-dlab.nz has been locked by the registry.",
    "Domain xn--kk-dlab.nz has been unlocked by the registry.",
    "Domain xn--kk-dlab.nz has been transferred to another Registrar.",
    "Transfer of domain premium.example has been requested. [pending]",
    "Transfer of domain premium.example has been approved. [clientApproved]",
    "Transfer of domain premium.example has been requested. [pending]",
    "Transfer of domain premium.example has been cancelled by registry. [serverCancelled]",
    "Domain premium.example has been locked by the registry.",
  ]);

  await control("POST", "/registry/adjust", { name: "kea.nz", type: "credit", months: 12 });
  const { content } = await control("POST", "/epp/statement");
  expect(content).toMatch(/premium.example,Transfer Renewal,12,.*,250.00,NZD,\n.*kea.nz,Credit,12,.*,-22.00,NZD,\n$/);
});
