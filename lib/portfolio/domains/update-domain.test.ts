import { expect } from "vitest";
import { consume } from "@/lib/platform/events/consume";
import { withConnection } from "@/lib/platform/postgres/connect";
import { transferDomain } from "@/lib/portfolio/transfers/transfer-domain";
import { claimBatch } from "@/lib/registry/operations/claim";
import { queue } from "@/lib/registry/operations/queue";
import { runBatch } from "@/lib/registry/operations/run-batch";
import { takeIssuedCode } from "@/lib/registry/operations/take-issued-code";
import { edit, hosts, seenOf } from "@/testing/domain-edits";
import { customerDetails, onEachProtocol, srsTest, staff, test } from "@/testing/fixtures";
import { person } from "@/testing/sandbox-registrar";
import { assignCustomer } from "./assign-customer";
import { cacheDomains } from "./cache-domains";
import { typedDomain } from "./get-domain";
import { issueTransferCode } from "./issue-transfer-code";
import { readBacks } from "./read-back";
import { refreshDomain } from "./refresh-domain";
import { planUpdate } from "./update-domain";

const name = "kea.nz";
const nameServers = hosts("ns1.example.net", "ns2.example.net");
const servedBy = (company: string) => hosts(`ns1.${company}.example`, `ns2.${company}.example`);
const first = { keyTag: 2371, algorithm: 13, digestType: 2, digest: "AB".repeat(32) };
const second = { keyTag: 40112, algorithm: 13, digestType: 2, digest: `00${"1E".repeat(31)}` };

onEachProtocol((test) => {
  test("DS records stay distinct with their zeros, and one can be removed", async ({ desk, us }) => {
    await desk.register(name, { nameServers });
    await edit(desk, name, { dsRecords: [first, second] });
    expect((await desk.domain(name)).dsRecords).toEqual([first, second]);
    await expect(edit(desk, name, { nameServers: [] })).rejects.toThrow(/Remove the DS records first/);

    expect(await edit(desk, name, { dsRecords: [second] })).toMatchObject({ state: "done", fault: null });
    expect((await us.details(name)).dsRecords).toEqual([second]);
    expect(await edit(desk, name, { dsRecords: [] })).toMatchObject({ state: "done", fault: null });
    expect((await us.details(name)).dsRecords).toEqual([]);
  });
});

test("a registry that agrees to remove every DS record and keeps one is found out", async ({ desk, sandbox }) => {
  await desk.register(name, { nameServers, dsRecords: [first, second] });
  await withConnection(sandbox.databaseUrl, (client) =>
    client.query(`
      CREATE FUNCTION keep_one() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN NEW.ds_records = '${JSON.stringify([second])}'; RETURN NEW; END $$;
      CREATE TRIGGER keep_one BEFORE INSERT ON domains FOR EACH ROW EXECUTE FUNCTION keep_one()`),
  );

  const { state, fault } = await edit(desk, name, { dsRecords: [] });

  expect([state, fault?.id]).toEqual(["done", "NOT_AS_ASKED"]);
  expect(fault?.message).toContain("DS records: asked for None; it has 40112 13 2 001E");
  expect((await desk.domain(name)).dsRecords).toEqual([second]);
});

test("an edit whose read-back fails is still done, and is read back later", async ({ desk, portal, sandbox }) => {
  await desk.register(name, { nameServers });
  const operation = await queue(portal, { actor: staff, key: "edit", request: {}, background: true }, (draft) =>
    planUpdate(draft, { name, dsRecords: [first] }),
  );
  await runBatch(portal, (await claimBatch(portal))!);
  await sandbox.control("PUT", "/faults", { down: true });
  await expect(consume(portal, readBacks)).rejects.toMatchObject({ name: "RegistryUnavailable" });
  expect(await desk.operation(operation)).toMatchObject({ state: "done", fault: null });
  expect(await portal.db.eventDue.count({ where: { consumer: readBacks.name } })).toBe(1);

  await sandbox.control("PUT", "/faults", {});
  await consume(portal, readBacks);
  expect(await portal.db.eventDue.count({ where: { consumer: readBacks.name } })).toBe(0);
});

onEachProtocol((test, protocol) => {
  test("glue goes under its own family, and two spellings are one address", async ({ desk, sandbox, us }) => {
    await desk.register(name);
    const glue = (...addresses: string[]) => [{ host: "ns1.kea.nz", addresses }, nameServers[1]!];
    /** From the wire, IPv4 first. */
    async function families() {
      if (protocol === "srs") {
        const { IP4Addr, IP6Addr } = (await us.srs.details(name)).NameServers!.Server[0]!;
        return [IP4Addr, IP6Addr];
      }
      const { addresses } = (await sandbox.epp.registrar.send({ type: "host:info", name: "ns1.kea.nz" })).response
        .data!;
      return ["v4", "v6"].map((family) => addresses.find(({ version }) => version === family)?.address);
    }
    await edit(desk, name, { nameServers: glue("2001:DB8:0:0::53", "192.0.2.53") });
    expect(await families()).toEqual(["192.0.2.53", "2001:db8::53"]);

    const seen = await seenOf(desk, name);
    await expect(edit(desk, name, { seen, nameServers: glue("192.0.2.53", "2001:db8::53") })).rejects.toThrow(
      /Nothing would change/,
    );
    await edit(desk, name, { seen, nameServers: glue("192.0.2.53") });
    expect(await families()).toEqual(["192.0.2.53", undefined]);
  });
});

test("an edit leaves alone what the person did not change", async ({ desk, us }) => {
  await desk.register(name, { nameServers });
  const seen = await seenOf(desk, name);
  await us.update(name, { nameServers: servedBy("other") });

  expect(await edit(desk, name, { seen, nameServers, delegated: false })).toMatchObject({ state: "done" });
  expect(await us.details(name)).toMatchObject({ delegated: false, nameServers: servedBy("other") });
});

test("an edit is stopped with who got there first, when, and what they did", async ({ desk, clock, us }) => {
  await desk.register(name, { nameServers });
  const seen = await seenOf(desk, name);
  await edit(desk, name, { seen, nameServers: servedBy("mere") }, { id: null, name: "Mere" });

  const late = await edit(desk, name, { seen, nameServers: servedBy("late") });
  expect(late.state).toBe("refused");
  expect(late.fault?.message).toMatch(
    /^Mere got there first, on 10 March 2027.*was ns1.example.net, ns2.example.net; now ns1.mere.example/,
  );

  const fresh = await seenOf(desk, name);
  clock.pass(60);
  await us.update(name, { nameServers: servedBy("other") });
  const unaware = await edit(desk, name, { seen: fresh, nameServers: servedBy("late") });
  expect(unaware.fault?.message).toMatch(
    /changed at the registry.*by registrar \d+ on 10 March 2027.*now ns1.other.example/,
  );
  expect((await desk.domain(name)).nameServers).toEqual(servedBy("other"));
});

test("an edit whose reply is lost is not taken for someone else's", async ({ desk, portal, sandbox }) => {
  await desk.register(name, { nameServers });
  const seen = await seenOf(desk, name);
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const operation = await edit(desk, name, { seen, delegated: false });
  expect(operation.state).toBe("unknown");
  await refreshDomain(portal, staff, { name });
  await desk.work();

  expect((await desk.operation(operation)).state).toBe("done");
  expect(await portal.db.auditEntry.findMany({ where: { event: "domain.update" } })).toMatchObject([
    { changes: [{ field: "Delegation", before: "In the DNS", after: "Kept out of the DNS" }] },
  ]);
});

srsTest(
  "privacy moves a domain to another handle, and back, and leaves a shared one alone",
  async ({ desk, portal, us }) => {
    await desk.register(name);
    await desk.register("weka.nz");
    const shared = (await us.srs.details(name)).RegistrantContact;

    expect(await edit(desk, name, { privacy: true })).toMatchObject({ state: "done", hasCodeToShow: false });
    expect((await us.srs.details(name)).RegistrantContact).toMatchObject({ Name: "Tāne Whārangi", Privacy: true });
    expect((await us.srs.details("weka.nz")).RegistrantContact).toEqual(shared);
    expect((await us.srs.details(name)).DefaultContacts).toEqual({ AdminContact: true, TechnicalContact: true });
    expect(await portal.db.auditEntry.findMany({ where: { event: "domain.update" } })).toMatchObject([
      { changes: [{ field: "Registrant", after: expect.stringMatching(/Private$/) }, { field: "Admin contact" }] },
    ]);

    await edit(desk, name, { privacy: false });
    expect((await us.srs.details(name)).RegistrantContact).toEqual(shared);
    expect(await portal.db.handle.count()).toBe(2);
  },
);

srsTest("an inline contact stays inline, and privacy never sends stale details", async ({ desk, portal, us }) => {
  await us.srs.create(name);
  const { connectionId } = await portal.db.zone.findFirstOrThrow();
  const records = await (await portal.registries.get(connectionId)).readDomains([name]);
  await cacheDomains(portal.db, connectionId, [...records.values()], { askedAt: portal.clock.real() });
  await us.srs.update(name, { RegistrantContact: { Email: "new@example.com" } });

  expect((await edit(desk, name, { privacy: true })).fault?.id).toBe("CHANGED_MEANWHILE");
  await edit(desk, name, { privacy: true });

  const { RegistrantContact } = await us.srs.details(name);
  expect(RegistrantContact).toMatchObject({ ...person, Email: "new@example.com", Privacy: true });
  expect(RegistrantContact?.HandleId).toBeUndefined();
});

srsTest(
  "a domain that was transferred in keeps its default contacts through privacy",
  async ({ desk, portal, clock, rival, us }) => {
    const { UDAI } = await rival.srs.create(name);
    clock.pass(6 * 86_400);
    await transferDomain(portal, staff, { key: "in", name, udai: UDAI!, customerId: (await desk.customer()).id });
    await consume(portal, readBacks);

    expect((await edit(desk, name, { seen: await seenOf(desk, name), privacy: true })).state).toBe("done");
    expect((await us.srs.details(name)).DefaultContacts).toEqual({ AdminContact: true, TechnicalContact: true });
  },
);

onEachProtocol((test, protocol) => {
  test("a new registrant keeps the privacy, and gets a UDAI that is shown once", async ({
    desk,
    portal,
    us,
    rival,
  }) => {
    await desk.register(name, { privacy: true, contacts: { admin: { use: "customer" } } });
    const contact = { ...customerDetails, name: "Mere Kōwhai" };
    const change = await edit(desk, name, {
      contacts: { registrant: { use: "details", contact }, admin: { use: "default" } },
    });

    expect(typedDomain(await desk.domain(name)).contacts).toMatchObject({
      registrant: { name: "Mere Kōwhai" },
      admin: { isDefault: true },
    });
    expect(await us.isPrivate(name)).toBe(true);
    // Only the SRS makes a code for a new holder by itself.
    expect(change.hasCodeToShow).toBe(protocol === "srs");
    const { id } = change.hasCodeToShow ? change : await issueTransferCode(portal, staff, { key: "first", name });
    const { code } = await takeIssuedCode(portal, staff, { operationId: id });
    expect(await rival.couldTake(name, code)).toBe(true);
    await expect(takeIssuedCode(portal, staff, { operationId: id })).rejects.toThrow(/shown already/);

    const issue = await issueTransferCode(portal, staff, { key: "code", name });
    const next = await takeIssuedCode(portal, staff, { operationId: issue.id });
    expect([await rival.couldTake(name, code), await rival.couldTake(name, next.code)]).toEqual([false, true]);
  });
});

onEachProtocol((test) => {
  test("a lock is explained, and edits work again once it is lifted", async ({ desk, portal, sandbox }) => {
    await desk.register(name);
    await sandbox.control("POST", "/registry/lock", { name, locked: true });
    expect(await edit(desk, name, { nameServers })).toMatchObject({ state: "refused", fault: { id: "DOMAIN_LOCKED" } });
    await expect(edit(desk, name, { nameServers })).rejects.toThrow(/only the registry can unlock it/);

    await sandbox.control("POST", "/registry/lock", { name, locked: false });
    await refreshDomain(portal, staff, { name });
    expect((await edit(desk, name, { nameServers })).state).toBe("done");
  });
});

srsTest(
  "the last customer chosen is the one whose reference the registry ends with",
  async ({ desk, portal, sandbox, us }) => {
    await desk.register(name);
    const [one, two] = [await desk.customer({ name: "One" }), await desk.customer({ name: "Two" })];
    await sandbox.control("PUT", "/faults", { down: true });
    expect(await assignCustomer(portal, staff, { name, customerId: one.id })).toMatchObject({ state: "queued" });
    await assignCustomer(portal, staff, { name, customerId: two.id });
    expect((await desk.domain(name)).customerId).toBe(two.id);

    await sandbox.control("PUT", "/faults", {});
    await desk.work();
    expect((await us.srs.details(name)).RegistrantRef).toBe(two.reference);
    expect(await assignCustomer(portal, staff, { name, customerId: two.id })).toBeNull();
  },
);

onEachProtocol((test) => {
  test("a refresh tells a domain that was taken from one that was released", async ({ desk, portal, sandbox, us }) => {
    await desk.register(name);
    await desk.register("weka.nz");
    await us.cancel("weka.nz");
    await sandbox.advance(6);
    await sandbox.control("POST", "/rival/take", { name });

    for (const each of [name, "weka.nz"]) await refreshDomain(portal, staff, { name: each });
    expect([(await desk.domain(name)).status, (await desk.domain("weka.nz")).status]).toEqual([
      "transferredOut",
      "released",
    ]);
  });
});
