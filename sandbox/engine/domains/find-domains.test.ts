import { expect } from "vitest";
import { toTimestamp } from "@/lib/registry/protocols/srs";
import { person, START, test } from "@/testing/sandbox-registrar";

const day = (days: number) => toTimestamp(new Date(START.getTime() + days * 86_400_000));

test("every filter narrows the registrar's own domains", async ({ us, rival, registry, sandbox }) => {
  await us.send("HandleCreate", { HandleId: "mere", ...person, Name: "Mere Example", Privacy: true });
  await us.create("kea.nz", { RegistrantRef: "100%", Delegate: false, ActionId: "first", AuditText: "By phone" });
  await us.create("kea.co.nz", {
    RegistrantRef: "1000",
    AdminContact: { HandleId: "mere" },
    NameServers: { Server: [{ FQDN: "ns1.kea.co.nz", IP4Addr: "192.0.2.53", IP6Addr: "2001:db8::53" }] },
    DNSSEC: { DS: [{ KeyTag: 2371, Algorithm: 13, DigestType: 1, Digest: "AB".repeat(20) }] },
  });
  await rival.create("kea.org.nz");
  await sandbox.advance(1);
  await us.create("tui.nz", { Term: 24, RegistrantContact: { HandleId: "mere" }, TechnicalContact: person });
  await sandbox.advance(6);
  await us.update("tui.nz", { Term: 6, Cancel: true });
  await registry.update("kea.co.nz", { Lock: true });

  const [kea, keaCo, tui] = ["kea.nz", "kea.co.nz", "tui.nz"];
  const cases = [
    [{}, [keaCo, kea, tui]],
    [{ DomainNameFilter: ["*"] }, [keaCo, kea, tui]],
    [{ DomainNameFilter: ["*.nz"] }, [keaCo, kea, tui]],
    [{ DomainNameFilter: ["kea.*"] }, [kea]],
    [{ DomainNameFilter: ["kea.*.nz"] }, [keaCo]],
    [{ DomainNameFilter: ["kea?co.nz"] }, []],
    [{ DomainNameFilter: ["T?I.nz", "KEA.nz", "kea.org.nz"] }, [kea, tui]],
    [{ Status: "PendingRelease" }, [tui]],
    [{ Status: "Active", Delegate: true }, [keaCo]],
    [{ Term: 6 }, [tui]],
    [{ Term: 99_999_999_999 }, []],
    [{ RegistrantRef: "100%" }, [kea]],
    [{ RegistrantRef: "100?" }, [keaCo, kea]],
    [{ NameServerFilter: { ServerFilter: [{ FQDN: "x.nz" }, { FQDN: "NS1.*", IP4Addr: "192.*" }] } }, [keaCo]],
    [{ NameServerFilter: { ServerFilter: [{ IP6Addr: "2001:DB8:0::53" }] } }, [keaCo]],
    [{ NameServerFilter: { ServerFilter: [{ FQDN: "ns1.*", IP4Addr: "10.*" }] } }, []],
    [{ DNSSECFilter: { DSFilter: [{ KeyTag: 2371, Algorithm: 13, DigestType: 1, Digest: "abab*" }] } }, [keaCo]],
    [{ DNSSECFilter: { DSFilter: [{ KeyTag: 2372 }] } }, []],
    [{ RegistrantContactFilter: { Name: "tāne*", PostalAddressFilter: { PostalCode: "0110" } } }, [keaCo, kea]],
    [{ RegistrantContactFilter: { Privacy: true, Phone: { AreaCode: "9" } } }, [tui]],
    [{ AdminContactFilter: { HandleId: "mere" } }, [keaCo, tui]],
    [{ AdminContactFilter: {} }, [kea, tui]],
    [{ TechnicalContactFilter: { Email: "hostmaster@*" } }, [keaCo, kea]],
    [{ RegisteredDateRange: { From: day(1), To: day(1) } }, [tui]],
    [{ BilledUntilDateRange: { To: day(400) } }, [keaCo, kea]],
    [{ CancelledDateRange: {} }, [tui]],
    [{ LockedDateRange: { From: day(7) } }, [keaCo]],
    [{ AuditTextFilter: "*PHONE" }, [kea]],
    [{ ActionIdFilter: "first" }, [kea]],
  ];
  for (const [filter, names] of cases) expect(await us.names(filter), JSON.stringify(filter)).toEqual(names);
  expect(await registry.names({ DomainNameFilter: ["kea.*.nz"] })).toEqual([keaCo, "kea.org.nz"]);

  await expect(us.names({ LockedDateRange: { From: day(1), To: day(0) } })).rejects.toThrow("INVALID_DATE_RANGE");
  await expect(us.names({ DomainNameFilter: ["(k*"] })).rejects.toThrow("INVALID_WILDCARD_IN_DOMAINNAMEFILTER");
  await expect(us.names({ DomainNameFilter: Array(1001).fill(kea) })).rejects.toThrow("NUMBER_OF_FILTERS_EXCEEDS_MAX");
});

test("the field list decides what comes back", async ({ us }) => {
  await us.create("kea.nz", { ActionId: "first", TechnicalContact: person });
  expect((await us.send("DomainDetailsQry")).Domain).toEqual([{ DomainName: "kea.nz", Status: "Active" }]);
  const FieldList = { RegistrarName: true, LastActionId: true, DefaultContacts: true, Term: false };
  expect((await us.send("DomainDetailsQry", { FieldList })).Domain).toEqual([
    {
      DomainName: "kea.nz",
      RegistrarName: "Sandbox Registrar",
      DefaultContacts: { AdminContact: true, TechnicalContact: false },
      AuditDetails: { ActionId: "first" },
    },
  ]);
});

test("history gives each version with its dates, and pages by domain", async ({ us, sandbox }) => {
  await us.create("kea.nz", { RegistrantRef: "old" });
  await us.create("tui.nz");
  await sandbox.advance(10);
  await us.update("kea.nz", { RegistrantRef: "new" });

  const page = await us.send("DomainDetailsQry", {
    ShowHistory: true,
    MaxResults: 1,
    FieldList: { RegistrantRef: true },
  });
  expect(page.MoreRowsAvailable).toBe(true);
  expect(page.Domain).toEqual([
    { DomainName: "kea.nz", RegistrantRef: "old", AuditDetails: { AuditTime: { From: day(0), To: day(10) } } },
    { DomainName: "kea.nz", RegistrantRef: "new", AuditDetails: { AuditTime: { From: day(10) } } },
  ]);

  const ask = async (version: number, range: string, attributes = "") => {
    const dates = `<From Year="2027" Month="3" Day="15" Hour="0" Minute="0"/>`;
    const query = `<DomainDetailsQry ${attributes}><${range}>${dates}</${range}></DomainDetailsQry>`;
    const xml = `<NZSRSRequest VerMajor="${version}" VerMinor="0">${query}</NZSRSRequest>`;
    const { results } = await us.client.sendXml(xml, { validate: false });
    return results[0].response.Domain.map(({ DomainName }) => DomainName);
  };
  expect(await ask(7, "ResultDateRange")).toEqual(["kea.nz", "kea.nz", "tui.nz"]);
  expect(await ask(7, "ChangedInDateRange")).toEqual(["kea.nz"]);
  expect(await ask(7, "SearchDateRange", 'RegistrantRef="old"')).toEqual(["kea.nz"]);
  await expect(ask(8, "ChangedInDateRange")).rejects.toMatchObject({ error: { ErrorId: "XML_PARSE_ERROR" } });
});

test("1,001 domains are counted, and paged in order of name", async ({ us }) => {
  const names = Array.from({ length: 1001 }, (_, n) => `kea${(n * 7919) % 1001}.nz`);
  const create = { Action: "DomainCreate", Term: 1, RegistrantContact: person } as const;
  await us.client.batch(names.map((DomainName) => ({ ...create, DomainName, ActionId: DomainName })));
  names.sort();

  expect(await us.send("DomainDetailsQry", { CountResults: true })).toMatchObject({ Count: 1001, Domain: [] });
  expect(await us.names({})).toEqual(names.slice(0, 100));
  expect(await us.send("DomainDetailsQry", { MaxResults: 5000 })).toMatchObject({
    Rows: 1000,
    MoreRowsAvailable: true,
  });
  const last = await us.send("DomainDetailsQry", { SkipResults: 1000, MaxResults: 1 });
  expect([last.Domain[0].DomainName, last.MoreRowsAvailable]).toEqual([names[1000], undefined]);
  await expect(us.names({ CountResults: true, MaxResults: 1 })).rejects.toThrow("CONFLICTING_RESULTS_PARAMETERS");
});
