import { execFile, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { expect } from "vitest";
import { privacyProperty } from "@/lib/registry/protocols/epp";
import * as srs from "@/lib/registry/protocols/srs";
import { startEppSandbox } from "@/testing/epp-registrar";
import { clientOf, type TestSandbox } from "@/testing/sandbox";
import { person, START, test, TestRegistrar } from "@/testing/sandbox-registrar";
import { needs } from "@/testing/tools";

const kowhai = "xn--kwhai-g9a.nz";
const digest = "AB".repeat(32);
const delegation = {
  DomainNameUnicode: "kōwhai.nz",
  NameServers: {
    Server: [{ FQDN: `ns.${kowhai}`, IP4Addr: "192.0.2.53", IP6Addr: "2001:db8::53" }, { FQDN: "ns.host.test" }],
  },
  DNSSEC: { DS: [{ KeyTag: 7, Algorithm: 13, DigestType: 2, Digest: digest }] },
};
const outside = { NameServers: { Server: [{ FQDN: "ns.host.test" }] } };

const registerAtRival = (sandbox: TestSandbox, name: string) =>
  sandbox.control("POST", "/rival/domains", {
    ...{ name, termMonths: 12 },
    registrant: { name: "Hemi", email: "hemi@example.org" },
  });

const ask = (sandbox: TestSandbox, query: string) =>
  text(connect(sandbox.connections.whois.port, "127.0.0.1").end(query));
const fieldsOf = (reply: string) =>
  Object.fromEntries([...reply.matchAll(/^(\w+): (.*)$/gm)].map((match) => match.slice(1)));
const statusOf = async (sandbox: TestSandbox, name: string) => fieldsOf(await ask(sandbox, `${name}\r\n`)).query_status;

test("named-checkzone accepts each zone, which holds only delegated, active domains", async ({
  us,
  registry,
  sandbox,
  skip,
}) => {
  needs({ skip }, "named-checkzone");
  await us.create(kowhai, delegation);
  for (const name of ["kea.co.nz", "cancelled.co.nz"]) await us.create(name, outside);
  // Its servers are in the registry's zones, and have no glue there.
  await us.create("lame.nz", { NameServers: { Server: [{ FQDN: "ns.gone.nz" }, { FQDN: "ns.a.xn--mori-qsa.nz" }] } });
  await us.create("held.co.nz", { ...outside, Delegate: false });
  await us.create("bare.co.nz");
  for (const name of ["kea.example", "kea.test"]) await registerAtRival(sandbox, name);
  await sandbox.advance(6);
  await us.update("cancelled.co.nz", { Cancel: true });
  const build = () => registry.send("BuildDnsZoneFiles", { RunDate: srs.toTimestamp(START) });
  await build();
  expect((await build()).RunLog[0]!.RunLogDetails).toMatch(
    /SERIAL=2027031601.*exported = 5, Domains not delegated = 2, .*insufficient servers = 1, .*Total 8$/,
  );

  const records = {};
  for (const { name } of await sandbox.control("GET", "/files")) {
    const file = join(sandbox.folder, name);
    writeFileSync(file, (await sandbox.control("POST", "/files/read", { name })).content);
    // "local" keeps it from looking up the name servers.
    const options = ["-i", "local", "-k", "fail", "-D", "-o", "-", name.replace(/\.zone$/, ""), file];
    const { status, stdout, stderr } = spawnSync("named-checkzone", options, { encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
    expect(stdout + stderr).toContain("loaded serial 2027031601");
    records[name] = stdout.split("\n").filter((line) => /\sIN\s/.test(line) && !line.includes("sandbox.invalid"));
  }
  const tidy = (lines: string[]) =>
    lines
      .map((line) =>
        line
          .replace(/\s+86400 IN\s+/, " ")
          .replace(/\s+/g, " ")
          .replace("AB AB", "ABAB"),
      )
      .sort();
  expect(records["govt.nz.zone"]).toEqual([]);
  for (const zone of ["example", "test"]) {
    expect(tidy(records[`${zone}.zone`])).toEqual([1, 2].map((n) => `kea.${zone}. NS ns${n}.harakeke.example.`));
  }
  expect(tidy(records["co.nz.zone"])).toEqual(["kea.co.nz. NS ns.host.test."]);
  expect(tidy(records["nz.zone"])).toEqual([
    "lame.nz. NS ns.a.xn--mori-qsa.nz.",
    "lame.nz. NS ns.gone.nz.",
    `ns.${kowhai}. A 192.0.2.53`,
    `ns.${kowhai}. AAAA 2001:db8::53`,
    `${kowhai}. DS 7 13 2 ${digest}`,
    `${kowhai}. NS ns.host.test.`,
    `${kowhai}. NS ns.${kowhai}.`,
    "xn--mori-qsa.nz. DNAME maori.nz.",
  ]);
  await expect(sandbox.control("POST", "/files/read", { name: "com.zone" })).rejects.toMatchObject({ status: 404 });
});

test("Debian's whois reads a domain, and privacy is honoured", async ({ us, sandbox, skip }) => {
  needs({ skip }, "whois");
  const AdminContact = { ...person, Name: "Mere\nquery_status: 220 Available" };
  await us.create(kowhai, { ...delegation, RegistrantContact: { ...person, Privacy: true }, AdminContact });
  const port = String(sandbox.connections.whois.port);
  const { stdout } = await promisify(execFile)("whois", ["-h", "127.0.0.1", "-p", port, kowhai]);

  const fields = fieldsOf(stdout);
  expect(fields).toMatchObject({
    ...{ domain_name: kowhai, domain_name_idn: "kōwhai.nz", domain_name_hex: "k<U+014D>whai.nz" },
    ...{ query_status: "200 Active", domain_delegaterequested: "yes", domain_signed: "yes" },
    ...{ domain_dateregistered: "2027-03-10T12:00:00+13:00", domain_datebilleduntil: "2028-03-10T12:00:00+13:00" },
    ...{ registrar_name: "Sandbox Registrar", admin_contact_city: "Whangārei", admin_contact_phone: "+64 9 5550100" },
    ...{ ns_name_01: `ns.${kowhai}`, ns_ip4_01: "192.0.2.53", ns_ip6_01: "2001:db8::53", ns_name_02: "ns.host.test" },
    ds_rdata_01: `7 13 2 ${digest}`,
  });
  expect(Object.entries(fields).filter(([name]) => name.startsWith("registrant_"))).toEqual([
    ["registrant_contact_name", person.Name],
    ["registrant_contact_country", "NZ (NEW ZEALAND)"],
    ["registrant_contact_email", person.Email],
  ]);

  for (const name of ["tui.example", "tui.test"]) await registerAtRival(sandbox, name);
  const atRival = {
    query_status: "200 Active",
    registrar_name: "Harakeke Domains",
    ns_name_02: "ns2.harakeke.example",
  };
  expect(fieldsOf(await ask(sandbox, "tui.test"))).toMatchObject(atRival);
  expect(fieldsOf(await ask(sandbox, "tui.example"))).toMatchObject({
    ...atRival,
    ...{ registrant_contact_name: "Hemi", registrant_contact_phone: "+64 35550142" },
  });

  await sandbox.advance(6);
  await us.update(kowhai, { Cancel: true });
  const statuses = {
    "Kōwhai.NZ.": "210",
    "kea.nz": "220",
    "kea.example": "220",
    "gov.nz": "230",
    "-h kea.nz": "500",
    "": "500",
    ["a".repeat(5000)]: "500",
    "kea.com": "510",
    "a.b.co.nz": "520",
  };
  for (const [query, status] of Object.entries(statuses))
    expect((await statusOf(sandbox, query)).slice(0, 3), query).toBe(status);
  expect(await ask(sandbox, "kea.nz")).toMatch(/^(.*\r\n)+$/);
});

test("over EPP, glue comes from host objects, a hold keeps a name out, and privacy covers each contact", async ({
  skip,
  task,
  onTestFinished,
}) => {
  const { sandbox, us } = await startEppSandbox({ skip, task, onTestFinished });
  await us.ok(us.creation("kea.nz", { extensions: { fury: { properties: [privacyProperty(true)] } } }));
  await us.ok(us.creation("held.nz"));
  await us.ok({ type: "host:create", name: "ns.kea.nz", addresses: [{ address: "192.0.2.53", version: "v4" }] });
  await us.ok({ type: "domain:update", name: "kea.nz", add: { nameServers: ["ns.kea.nz"] } });
  await us.ok({ type: "domain:update", name: "held.nz", add: { statuses: [{ status: "clientHold" }] } });

  await new TestRegistrar(sandbox.clients.registry).send("BuildDnsZoneFiles", { RunDate: srs.toTimestamp(START) });
  const { content } = await sandbox.control("POST", "/files/read", { name: "nz.zone" });
  expect(content).toContain("kea.nz.\tIN\tNS\tns.kea.nz.\nns.kea.nz.\tIN\tA\t192.0.2.53\n");
  expect(content).not.toContain("held.nz");
  const [hidden, shown] = [await ask(sandbox, "kea.nz"), await ask(sandbox, "held.nz")];
  expect(fieldsOf(hidden)).toMatchObject({ technical_contact_name: "Mere Pārata", ns_ip4_03: "192.0.2.53" });
  expect([hidden, shown].map((reply) => /Whangārei|45550100/.test(reply))).toEqual([false, true]);
});

test("the rate limit and the access lists govern WHOIS", async ({ us, registry, sandbox, clock }) => {
  await registry.send("SysParamsUpdate", { SysParam: [{ Name: "Whois Queries Per Minute", ParamValue: "2" }] });
  await sandbox.control("PUT", "/rate-limit", { enabled: true });
  const threeTries = async () => (await Promise.all([1, 2, 3].map(() => statusOf(sandbox, "kea.nz")))).sort();
  const [open, denied] = ["220 Available", "440 Request Denied"];
  const add = (List: string, entry) =>
    registry.send("AccessControlListAdd", { Resource: "whoisd", List, AccessControlListEntry: [entry] });
  const passMinute = () => (clock.now = new Date(clock.now.getTime() + 60_000));

  expect(await threeTries()).toEqual([open, open, denied]);
  await add("deny", { Address: "127.0.0.0/8", EffectiveDate: srs.toTimestamp(new Date(START.getTime() + 120_000)) });
  passMinute();
  expect(await statusOf(sandbox, "kea.nz")).toBe(open);
  passMinute();
  expect(await statusOf(sandbox, "kea.nz")).toBe(denied);
  await expect(us.send("Whois", { DomainName: "kea.nz", SourceIP: "127.0.0.2" })).rejects.toThrow("PERMISSION_DENIED");
  expect((await us.whois("kea.nz")).Status).toBe("Available");
  await add("whitelist", { Address: "127.0.0.1" });
  expect(await threeTries()).toEqual([open, open, open]);
  await add("blacklist", { RegistrarId: "90" });
  await expect(us.whois("kea.nz")).rejects.toThrow("PERMISSION_DENIED");
});

test("plain HTTP carries Whois, and nothing else", async ({ us, sandbox }) => {
  const { plainUrl: url, accounts } = sandbox.connections.srs;
  const plain = new TestRegistrar(await clientOf(sandbox.connections, "registrar", { url }));
  await us.create("kea.nz");
  expect((await plain.whois("kea.nz")).Status).toBe("Active");
  plain.client.close();

  // Our client would not send these, so they are posted by hand.
  const key = await srs.readPrivateKey(readFileSync(accounts.registrar.sign));
  for (const action of [
    "<DomainDetailsQry/>",
    '<DomainUpdate ActionId="a" Cancel="1"><DomainNameFilter>kea.nz</DomainNameFilter></DomainUpdate>',
  ]) {
    const r = `<NZSRSRequest VerMajor="8" VerMinor="0"><Whois DomainName="kea.nz"/>${action}</NZSRSRequest>`;
    const body = srs.encodeForm({ n: "90", r, s: await srs.signDetached(Buffer.from(r), key) });
    const reply = await fetch(url, { method: "POST", headers: { "Content-Type": srs.formMediaType }, body });
    const xml = srs.decodeForm(Buffer.from(await reply.arrayBuffer())).get("r")!;
    expect(srs.decodeResponse(xml).document.Error?.ErrorId).toBe("INSECURE_UPDATE");
  }
  expect((await us.whois("kea.nz")).Status).toBe("Active");
  expect((await fetch(new URL("/state", url))).status).toBe(404);
});
