import { expect } from "vitest";
import { setPrice } from "@/lib/accounts/billing/set-price";
import { privacyOf } from "@/lib/registry/protocols/epp";
import { EppRegistrar } from "@/testing/epp-registrar";
import { customerDetails, onEachProtocol, staff, test } from "@/testing/fixtures";
import { findNames } from "./find-names";
import { getDomain } from "./get-domain";

onEachProtocol((test, protocol) => {
  test("registers a macron name with its handles, glue and DS, and charges the customer", async ({
    desk,
    portal,
    sandbox,
    us,
  }) => {
    const customer = await desk.customer({ reference: "00042" });
    const digest = `00${"ab".repeat(31)}`;
    const operation = await desk.register("Kōwhai.co.nz", {
      customerId: customer.id,
      termMonths: 24,
      privacy: true,
      contacts: { technical: { use: "details", contact: { ...customerDetails, name: `R&D <"Lab">` } } },
      nameServers: [
        { host: "ns1.kōwhai.co.nz", addresses: ["2001:DB8:0:0::53", "192.0.2.53", "2001:db8::53"] },
        { host: "" },
        { host: "NS2.Example.NET." },
      ],
      dsRecords: [{ keyTag: "2371", algorithm: 13, digestType: 2, digest }],
    });

    expect(operation).toMatchObject({
      state: "done",
      hasCodeToShow: protocol === "srs",
      expiresAt: "2029-03-09T23:00:00.000Z",
    });
    // On the wire, since the adapter would read back its own mistake.
    if (protocol === "srs") {
      expect(await us.srs.details("xn--kwhai-g9a.co.nz")).toMatchObject({
        RegistrantRef: "00042",
        Term: 12,
        RegistrantContact: {
          Name: "Tāne Whārangi",
          Privacy: true,
          PostalAddress: { PostalCode: "0110" },
          Phone: { CountryCode: "64", AreaCode: "9", LocalNumber: "5550100" },
        },
        TechnicalContact: { Name: `R&D <"Lab">` },
        NameServers: {
          Server: [{ FQDN: "ns1.xn--kwhai-g9a.co.nz", IP4Addr: "192.0.2.53" }, { FQDN: "ns2.example.net" }],
        },
      });
    } else {
      const wire = new EppRegistrar(sandbox.epp.registrar, "", []);
      const domain = await wire.info("xn--kwhai-g9a.co.nz");
      const contact = async (id?: string) => (await wire.ok({ type: "contact:info", id: id! })).data;
      expect(domain.nameServers).toEqual(["ns1.xn--kwhai-g9a.co.nz", "ns2.example.net"]);
      expect(privacyOf(domain.fury?.properties)).toBe(true);
      expect(await contact(domain.registrant)).toMatchObject({
        postalInfo: [{ form: "local", name: "Tāne Whārangi", address: { postcode: "0110" } }],
        phone: "+64.95550100",
      });
      expect(await contact(domain.contacts.find(({ role }) => role === "tech")?.id)).toMatchObject({
        postalInfo: [{ name: `R&D <"Lab">` }],
      });
    }
    expect(await getDomain(portal, "https://KŌWHAI.co.nz/")).toMatchObject({
      unicodeName: "kōwhai.co.nz",
      customer: { id: customer.id },
      contacts: { admin: { isDefault: true } },
      nameServers: [{ addresses: ["192.0.2.53", "2001:db8::53"] }, { addresses: [] }],
      dsRecords: [{ keyTag: 2371, digest: digest.toUpperCase() }],
      charges: [{ kind: "registration", termMonths: 24, netCents: 8_000, gstCents: 1_200, customerId: customer.id }],
    });
  });
});

test("a name that somebody else got first is refused, and not charged", async ({ desk, rival }) => {
  await rival.register("kea.nz");
  expect(await desk.register("kea.nz")).toMatchObject({ state: "refused", fault: { cause: "nameTaken" } });
  expect(await desk.charges()).toEqual([]);
});

onEachProtocol((test, protocol) => {
  test("bad input is refused at its field, and nothing is queued", async ({ desk, portal }) => {
    const second = { host: "ns2.example.net" };
    const refusals = [
      protocol === "srs"
        ? [{ nameServers: [{ host: "ns.kea.nz", addresses: ["2001:db8::1"] }] }, "nameServers.0.addresses.0"]
        : [{ termMonths: 6 }, "termMonths"],
      [{ termMonths: 121 }, "termMonths"],
      [{ quotedCents: 1 }, "termMonths"],
      [{ nameServers: [{ host: "ns.kea.nz" }, second] }, "nameServers.0.addresses.0"],
      [{ nameServers: [{ host: "ns.kea.nz", addresses: ["", "192.0.2.256"] }, second] }, "nameServers.0.addresses.1"],
      [{ nameServers: [{ host: "ns.example.net", addresses: ["192.0.2.1"] }, second] }, "nameServers.0.addresses.0"],
      [{ nameServers: [{ host: "ns.example.net" }, { host: "NS.example.net." }] }, "nameServers.1.host"],
      [{ nameServers: [{ host: "192.0.2.1" }, second] }, "nameServers.0.host"],
      [{ dsRecords: [{ keyTag: 1, algorithm: 13, digestType: 2, digest: "ab" }] }, "dsRecords.0.keyTag"],
      [{ contacts: { admin: { use: "handle", handleId: "NOBODY" } } }, "contacts.admin.handleId"],
    ];
    for (const [details, field] of refusals) {
      await expect(desk.register("kea.nz", details as object)).rejects.toMatchObject({ field });
    }
    expect(await portal.db.operation.count()).toBe(0);
  });
});

test("a handle that the registry has deleted is made again at the next try", async ({ desk, portal, rival, us }) => {
  await rival.register("kea.nz");
  await desk.register("kea.nz");
  const { handleId } = await portal.db.handle.findFirstOrThrow();
  await us.deleteHandle(handleId);

  expect((await desk.register("weka.nz")).state).toBe("refused");
  expect((await desk.register("weka.nz")).state).toBe("done");
});

test("a write is charged the price that it was asked at", async ({ desk, portal, sandbox }) => {
  await sandbox.control("PUT", "/faults", { readOnly: true });
  await desk.register("kea.nz");
  await setPrice(portal, staff, { zone: "nz", termMonths: 12, cents: 3_990 });
  await sandbox.control("PUT", "/faults", {});
  await desk.work();
  await desk.register("weka.nz");

  expect((await desk.charges()).map((charge) => [charge.netCents, charge.gstCents])).toEqual([
    [4_000, 600],
    [3_990, 598],
  ]);
});

onEachProtocol((test, protocol) => {
  test("a search covers every open ending in one request", async ({ desk, portal, rival, logged }) => {
    await rival.register("kea.co.nz");
    await desk.register("kea.org.nz");
    logged.length = 0;

    const { results } = await findNames(portal, " Kea ");

    const asking = { srs: /SRS request answered/, epp: /"EPP command".*<check>|<check>.*"EPP command"/ }[protocol];
    expect(logged.filter((line) => asking.test(line))).toHaveLength(1);
    expect(results).toHaveLength(10);
    expect(results.slice(0, 4)).toMatchObject([
      { name: "kea.nz", status: "available", price: { totalCents: 4_600 } },
      { name: "kea.co.nz", status: "taken" },
      { name: "kea.net.nz", status: "available" },
      { name: "kea.org.nz", status: "ours" },
    ]);
    expect((await findNames(portal, "com")).results.slice(0, 2)).toMatchObject([
      // Over EPP the list of reserved names is only inferred, so the registry is asked.
      { status: { srs: "invalid", epp: "barred" }[protocol] },
      { status: "available" },
    ]);
    expect(await findNames(portal, "kea tours")).toMatchObject({ fault: { suggestion: "keatours" } });
  });
});
