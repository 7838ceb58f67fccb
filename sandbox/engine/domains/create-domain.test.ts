import { expect } from "vitest";
import { fromTimestamp } from "@/lib/registry/protocols/srs";
import { person, START, test } from "@/testing/sandbox-registrar";

const ds = { KeyTag: 2371, Algorithm: 13, DigestType: 2, Digest: `00${"ab".repeat(31)}` };
const servers = (...FQDNs: string[]) => ({ Server: FQDNs.map((FQDN) => ({ FQDN })) });

test("a registration is billed, gets a UDAI and default contacts, and resets its term", async ({ us }) => {
  const domain = await us.create("KEA.co.nz", { Term: 3, RegistrantRef: "00042", AuditText: "By <phone> ]]> & fax" });

  expect(domain).toMatchObject({ DomainName: "kea.co.nz", Status: "Active", Term: 1, Delegate: true });
  expect(domain).toMatchObject({ RegistrarId: "90", RegistrantRef: "00042", RegistrantContact: person });
  expect(domain.AdminContact).toEqual(person);
  expect(domain.TechnicalContact?.Email).toBe("hostmaster@registrar.example");
  expect(domain.AuditDetails?.AuditText).toBe("By <phone> ]]> & fax");
  expect(domain.UDAI).toMatch(/^[a-hjkmnp-zA-HJKMNP-Z2-9]{8}$/);
  expect(fromTimestamp(domain.RegisteredDate!)).toEqual(START);
  expect(fromTimestamp(domain.BilledUntil!)).toEqual(new Date("2027-06-10T12:00:00+12:00"));
  expect(await us.charges()).toMatchObject([
    { Type: "Create", Amount: "4.50", BillingTerm: 3, RegistrantRef: "00042", TransStatus: "PendingConfirmation" },
  ]);
  expect((await us.details("kea.co.nz")).UDAI).toBeUndefined();
  await expect(us.create("kea.co.nz")).rejects.toThrow("DOMAIN_ALREADY_EXISTS | kea.co.nz");
  expect((await us.create("kea.nz")).Status).toBe("Active");
});

test("each bad name gets its own error", async ({ us, registry }) => {
  const refusals = {
    "kea.com": "INVALID_CCTLD | kea.com",
    "www.kea.nz": "INVALID_FIELD | www.kea.nz | DomainName",
    "www.kea.co.nz": "INVALID_FIELD",
    "-kea.nz": "INVALID_FIELD",
    "ke--a.nz": "INVALID_FIELD",
    "ke*.nz": "INVALID_FIELD",
    "kōwhai.nz": "INVALID_FIELD",
    [`${"a".repeat(64)}.nz`]: "INVALID_FIELD",
    "co.nz": "DOMAIN_BLOCKED",
    "government.nz": "DOMAIN_BLOCKED",
    "kea.govt.nz": "MODERATED_DOMAIN_VIOLATION",
    "xn--caf-dma.nz": "IDN_INVALID_CHARACTER | é",
    "xn--a.nz": "IDN_MALFORMED_DOMAINNAME",
    "xn--kwhai-g9a.nz": "IDN_UNDEFINED_UNICODE",
  };
  for (const [name, error] of Object.entries(refusals)) await expect(us.create(name), name).rejects.toThrow(error);
  await expect(registry.create("kea.nz")).rejects.toThrow("DOMAIN_ASSIGNED_TO_NON_REGISTRAR");
  expect((await us.whois("xn--mori-qsa.nz")).Status).toBe("Prohibited");
  expect(await us.charges()).toEqual([]);
});

test("macron names come in both forms, and māori.nz mirrors maori.nz", async ({ us }) => {
  await expect(us.create("xn--kwhai-g9a.nz", { DomainNameUnicode: "kowhai.nz" })).rejects.toThrow(
    "IDN_DOMAINNAME_MISMATCH",
  );
  expect(await us.create("xn--kwhai-g9a.nz", { DomainNameUnicode: "kōwhai.nz" })).toMatchObject({
    DomainNameUnicode: "kōwhai.nz",
    DomainNameUnicodeHex: "k<U+014D>whai.nz",
    DomainNameLanguage: ".NZ LATIN",
  });
  expect((await us.create("kea.maori.nz")).DomainNameUnicode).toBe("kea.māori.nz");
  expect(await us.whois("kea.xn--mori-qsa.nz")).toMatchObject({ DomainName: "kea.maori.nz", Status: "Active" });
});

test("a moderated second level opens to a registrar that the registry allows", async ({ us, rival, registry }) => {
  await registry.send("RegistrarUpdate", { Allowed2LDs: { SecondLD: [{ DomainName: "iwi.nz" }] } }, "90");
  expect((await us.create("kea.iwi.nz")).Status).toBe("Active");
  await expect(rival.create("tui.iwi.nz")).rejects.toThrow("MODERATED_DOMAIN_VIOLATION");
});

test("terms, contacts, name servers and DS records are checked", async ({ us }) => {
  const outside = servers("ns1.example.com");
  const address = person.PostalAddress;
  const refusals = [
    [{ Term: 0 }, "INVALID_FIELD | 0 | Term"],
    [{ Term: 121 }, "TERM_EXCEEDS_MAX | 120"],
    [{ RegistrantContact: {} }, "MISSING_MANDATORY_FIELD | RegistrantContact/Name"],
    [{ RegistrantContact: { ...person, Phone: undefined } }, "RegistrantContact/Phone/CountryCode"],
    [{ RegistrantContact: { ...person, Phone: { ...person.Phone, CountryCode: "+64" } } }, "INVALID_FIELD | +64"],
    [{ AdminContact: { ...person, Email: "tane" } }, "INVALID_FIELD | tane | AdminContact/Email"],
    [{ AdminContact: { ...person, PostalAddress: { ...address, CountryCode: "UK" } } }, "INVALID_FIELD | UK"],
    [{ RegistrantContact: { HandleId: "nobody" } }, "HANDLE_DOES_NOT_EXIST | nobody"],
    [{ RegistrantContact: { HandleId: "nobody", Name: "Tāne" } }, "HANDLE_ID_WITH_CONTACT_FIELDS"],
    [{ NameServers: servers(...Array.from({ length: 11 }, (_, n) => `ns${n}.example.com`)) }, "EXCEEDED_MAX | 10"],
    [{ NameServers: servers("ns1.example.com", "NS1.example.com") }, "NAME_SERVER_DUPLICATION"],
    [{ NameServers: servers("ns_1.example.com") }, "INVALID_FIELD | ns_1.example.com | FQDN"],
    [{ NameServers: { Server: [{ FQDN: "ns1.kea.nz", IP6Addr: "2001:db8::53" }] } }, "SELF_SERVING_DNS_VIOLATION"],
    [{ NameServers: { Server: [{ FQDN: "ns1.kea.nz", IP4Addr: "192.0.2.256" }] } }, "192.0.2.256 | IP4Addr"],
    [{ NameServers: { Server: [{ FQDN: "ns1.takea.nz", IP4Addr: "192.0.2.53" }] } }, "IP4ADDR_NOT_ALLOWED"],
    [{ NameServers: { Server: [{ FQDN: "ns1.tui.nz", IP6Addr: "2001:db8::53" }] } }, "IP6ADDR_NOT_ALLOWED"],
    [{ DNSSEC: { DS: [ds] } }, "INVALID_FIELDSET"],
    [{ NameServers: outside, DNSSEC: { DS: [{ ...ds, Algorithm: 3 }] } }, "INVALID_FIELD | 3 | Algorithm"],
    [{ NameServers: outside, DNSSEC: { DS: [{ ...ds, DigestType: 1 }] } }, "| Digest"],
    [{ NameServers: outside, DNSSEC: { DS: [{ ...ds, KeyTag: 65_536 }] } }, "| KeyTag"],
    [{ NameServers: outside, DNSSEC: { DS: [ds, ds] } }, "| DNSSEC"],
  ];
  for (const [fields, error] of refusals) await expect(us.create("kea.nz", fields), error).rejects.toThrow(error);

  const glue = { FQDN: "ns1.kea.nz", IP4Addr: "192.0.2.53", IP6Addr: "2001:DB8:0:0::53" };
  const domain = await us.create("kea.nz", { Term: 120, NameServers: { Server: [glue] }, DNSSEC: { DS: [ds] } });
  expect(domain.NameServers?.Server).toEqual([{ ...glue, IP6Addr: "2001:db8::53" }]);
  expect(domain.DNSSEC?.DS).toEqual([{ ...ds, Digest: ds.Digest.toUpperCase() }]);
  await expect(us.update("kea.nz", { NameServers: {} })).rejects.toThrow("INVALID_FIELDSET");
  expect(await us.update("kea.nz", { NameServers: {}, DNSSEC: {} })).not.toHaveProperty("NameServers");
});

test("Whois shows only what is public, and less of a private contact", async ({ us, rival }) => {
  await us.send("HandleCreate", { HandleId: "tane", ...person });
  const contacts = { RegistrantContact: { ...person, Privacy: true }, AdminContact: { HandleId: "tane" } };
  const created = await us.create("kea.nz", { ...contacts, RegistrantRef: "ours", AuditText: "ours" });
  expect(created.RegistrantContact?.Privacy).toBe(true);

  for (const asker of [us, rival]) {
    const domain = await asker.whois("kea.nz");
    const { Name, Email } = person;
    expect(domain.RegistrantContact).toEqual({ Name, Email, PostalAddress: { CountryCode: "NZ" } });
    expect(domain.AdminContact).toEqual(person);
    expect(domain.RegistrarPublicContact?.Name).toBe("Sandbox Registrar");
    expect(JSON.stringify(domain)).not.toMatch(/ours|UDAI|ActionId/);
  }
  const brief = await rival.send("Whois", { DomainName: "kea.nz", FullResult: false });
  expect(brief.Domain).toEqual([{ DomainName: "kea.nz", Status: "Active" }]);
  expect(await rival.whois("tui.nz")).toEqual({ DomainName: "tui.nz", Status: "Available" });
});
