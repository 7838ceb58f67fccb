import { expect } from "vitest";
import { person, test } from "@/testing/sandbox-registrar";

test("an update merges by attribute, and an empty element clears or restores", async ({ us }) => {
  const Fax = { CountryCode: "64", LocalNumber: "5550199" };
  await us.create("kea.nz", { RegistrantContact: { ...person, Fax, Privacy: true }, TechnicalContact: person });

  const moved = await us.update("kea.nz", { RegistrantContact: { PostalAddress: { City: "Nelson", PostalCode: "" } } });
  const PostalAddress = { Address1: "1 Example Road", City: "Nelson", CountryCode: "NZ" };
  expect(moved.RegistrantContact).toEqual({ ...person, PostalAddress, Fax, Privacy: true });
  expect(moved.AdminContact?.PostalAddress?.City).toBe("Nelson");
  expect(moved.UDAI).toBeUndefined();

  const cleared = await us.update("kea.nz", { RegistrantContact: { Fax: {}, Privacy: false }, TechnicalContact: {} });
  expect(cleared.RegistrantContact).toEqual({ ...person, PostalAddress });
  expect(cleared.TechnicalContact?.Name).toBe("Sandbox Registrar");

  const brief = await us.update("kea.nz", { Delegate: false, FullResult: false });
  expect(Object.keys(brief).sort()).toEqual(["AuditDetails", "Delegate", "DomainName"]);
});

test("a wildcard changes all of the registrar's matches or none, and no match is a success", async ({ us, rival }) => {
  for (const name of ["kea.nz", "kaka.nz", "kea.co.nz"]) await us.create(name);
  await rival.create("kiore.nz");

  expect(await us.send("DomainUpdate", { DomainNameFilter: ["tui.nz"], Term: 3 })).toMatchObject({ Rows: 0 });
  expect(await us.send("DomainUpdate", { DomainNameFilter: ["k*.nz"], Term: 3 })).toMatchObject({ Rows: 2 });
  expect(await us.names({ Term: 3 })).toEqual(["kaka.nz", "kea.nz"]);

  await us.update("kea.nz", { Renew: true, Term: 100 });
  await expect(us.update("*", { Renew: true, Term: 12 })).rejects.toThrow("RENEWAL_EXCEEDS_MAX | 120");
  expect(await us.charges()).toHaveLength(4);
  expect((await us.details("kaka.nz")).BilledUntil?.Year).toBe("2028");
});

test("a renewal counts from the expiry, and resets the term", async ({ us, sandbox }) => {
  await us.create("kea.nz");
  await us.update("kea.nz", { Term: 6 });
  await sandbox.advance(40);
  await expect(us.update("kea.nz", { Renew: true })).rejects.toThrow("RENEW_REQUIRES_TERM");
  await expect(us.update("kea.nz", { Renew: true, Term: 0 })).rejects.toThrow("ZERO_TERM_RENEW");
  await expect(us.update("kea.nz", { Renew: true, Term: 1, Cancel: true })).rejects.toThrow("DOMAIN_CANCEL_AND_RENEW");

  const BilledUntil = { Year: "2030", Month: "3", Day: "10", Hour: "12" };
  expect(await us.update("kea.nz", { Renew: true, Term: 24 })).toMatchObject({ Term: 1, BilledUntil });
  expect((await us.charges())[1]).toMatchObject({
    Type: "Renew",
    Amount: "36.00",
    BillPeriodStart: { Year: "2028", Month: "3" },
    BillPeriodEnd: BilledUntil,
  });
});

test("cancelling in the registration grace frees the name and drops its charges, once a month", async ({
  us,
  sandbox,
}) => {
  await us.create("kea.nz");
  await us.update("kea.nz", { Renew: true, Term: 1 });
  await sandbox.advance(4);
  expect((await us.update("kea.nz", { Cancel: true })).Status).toBe("Available");
  expect((await us.whois("kea.nz")).Status).toBe("Available");
  expect(await us.charges()).toEqual([]);

  await sandbox.advance(28);
  await us.create("kea.nz");
  await expect(us.update("kea.nz", { Cancel: true })).rejects.toThrow("DOUBLE_CANCEL_ATTEMPT");
  await sandbox.advance(3);
  expect((await us.update("kea.nz", { Cancel: true })).Status).toBe("Available");
});

test("cancelling later undoes only the renewals that are still in grace", async ({ us, sandbox }) => {
  await us.create("kea.nz");
  await us.update("kea.nz", { Renew: true, Term: 1 });
  await sandbox.advance(5);
  await us.update("kea.nz", { Renew: true, Term: 2 });
  await us.update("kea.nz", { Renew: true, Term: 3 });
  await sandbox.advance(4);

  expect(await us.update("kea.nz", { Cancel: true })).toMatchObject({
    Status: "PendingRelease",
    CancelledDate: { Month: "3", Day: "19" },
    BilledUntil: { Year: "2028", Month: "4" },
  });
  expect((await us.charges()).map((charge) => charge.BillingTerm)).toEqual([12, 1]);
  await expect(us.update("kea.nz", { Delegate: false })).rejects.toThrow("DOMAIN_INACTIVE | kea.nz");
  expect(await us.update("kea.nz", { Cancel: false, Delegate: false })).toMatchObject({ Status: "Active" });
  expect(await us.charges()).toHaveLength(2);
});

test("a UDAI is case-sensitive, lasts 30 days, and is replaced with the registrant", async ({ us, rival, sandbox }) => {
  const first = (await us.create("kea.nz")).UDAI!;
  await us.create("tui.nz");
  expect(await rival.isValid("kea.nz", first)).toBe(true);
  expect(await rival.isValid("tui.nz", first)).toBe(false);
  expect(await rival.isValid("moa.nz", first)).toBe(false);
  const swapped = [...first].map((c) => (c === c.toLowerCase() ? c.toUpperCase() : c.toLowerCase())).join("");
  expect(await rival.isValid("kea.nz", swapped)).toBe(swapped === first);

  const second = (await us.update("kea.nz", { RegistrantContact: { Name: "Mere Example" } })).UDAI;
  expect(await rival.isValid("kea.nz", first)).toBe(false);
  await sandbox.advance(29);
  expect(await rival.isValid("kea.nz", second)).toBe(true);
  await sandbox.advance(2);
  expect(await rival.isValid("kea.nz", second)).toBe(false);
  expect(await rival.isValid("kea.nz", (await us.update("kea.nz", { NewUDAI: true })).UDAI)).toBe(true);
});

test("a transfer needs the UDAI, is free, keeps the details and tells the loser", async ({ us, rival, sandbox }) => {
  await rival.send("HandleCreate", { HandleId: "theirs", ...person, Privacy: true });
  const created = await rival.create("kea.nz", { RegistrantContact: { HandleId: "theirs" }, RegistrantRef: "R-7" });
  const { UDAI } = created;
  await expect(us.update("kea.nz", { UDAI })).rejects.toThrow("TRANSFER_WITHIN_GRACE_PERIOD");
  await sandbox.advance(5);
  await rival.update("kea.nz", { Term: 0 });
  await expect(us.update("kea.nz", { Cancel: true })).rejects.toThrow("MISSING_MANDATORY_FIELD | UDAI");
  await expect(us.update("kea.nz", { UDAI: "AAAAAAAA" })).rejects.toThrow("UDAI_DOMAIN_MISMATCH | kea.nz");
  await expect(us.update("ke?.nz", { UDAI })).rejects.toThrow("MULTIPLE_DOMAIN_TRANSFER");
  await expect(us.update("kea.nz", { UDAI, Term: 121 })).rejects.toThrow("TERM_EXCEEDS_MAX");
  expect(await rival.news()).toEqual([]);

  const domain = await us.update("kea.nz", { UDAI, ActionId: "take-kea" });
  expect(domain).toMatchObject({ RegistrarId: "90", RegistrantRef: "R-7", Term: 1, BilledUntil: created.BilledUntil });
  expect(domain.RegistrantContact).toEqual({ ...person, Privacy: true });
  expect(domain.TechnicalContact?.Name).toBe("Sandbox Registrar");
  expect([await us.isValid("kea.nz", UDAI), await us.isValid("kea.nz", domain.UDAI)]).toEqual([false, true]);
  expect(await us.charges()).toEqual([]);
  expect(await rival.names({})).toEqual([]);
  expect(await us.names({ ShowHistory: true })).toEqual(["kea.nz"]);
  expect(await rival.news()).toMatchObject([
    {
      Action: "DomainTransfer",
      OrigRegistrarId: "90",
      TransId: "take-kea",
      DomainTransfer: { RegistrarName: "Sandbox Registrar", TransferredDomain: ["kea.nz"] },
    },
  ]);
});

test("a cancelled name is transferred bare, and stays cancelled", async ({ us, rival, sandbox }) => {
  const { UDAI } = await rival.create("kea.nz");
  await sandbox.advance(5);
  await rival.update("kea.nz", { Cancel: true });
  for (const change of [{ Cancel: false }, { RegistrantRef: "ours" }]) {
    await expect(us.update("kea.nz", { UDAI, ...change })).rejects.toThrow("CANCELLED_TRANSFER_WITH_UPDATE");
  }
  expect(await us.update("kea.nz", { UDAI })).toMatchObject({ RegistrarId: "90", Status: "PendingRelease" });
});

test("contacts become handles only in a transfer, which leaves the loser's renewal paid", async ({
  us,
  rival,
  sandbox,
}) => {
  const { UDAI } = await rival.create("kea.nz");
  await sandbox.advance(5);
  await rival.update("kea.nz", { Renew: true, Term: 12 });
  await expect(rival.update("kea.nz", { ConvertContactsToHandles: true })).rejects.toThrow("ONLY_FOR_TRANSFER");

  const domain = await us.update("kea.nz", { UDAI, ConvertContactsToHandles: true });
  expect(domain.RegistrantContact?.HandleId).toBe("nzrs_auto_1");
  expect((await us.send("HandleDetailsQry")).Handle).toMatchObject([{ HandleId: "nzrs_auto_1", ...person }]);
  expect((await us.update("kea.nz", { Cancel: true })).BilledUntil?.Year).toBe("2029");
  expect(await rival.charges()).toHaveLength(2);
});

test("only the registry locks and releases, and a lock stops everyone else", async ({
  us,
  rival,
  registry,
  sandbox,
}) => {
  const { UDAI } = await us.create("kea.nz");
  await sandbox.advance(5);
  await expect(us.update("kea.nz", { Lock: true })).rejects.toThrow("LOCK_ATTEMPT");
  await expect(us.update("kea.nz", { NoAutoRenew: true })).rejects.toThrow("PERMISSION_DENIED");
  await registry.update("kea.nz", { Lock: true });
  await expect(us.update("kea.nz", { Delegate: false })).rejects.toThrow("DOMAIN_LOCKED");
  await expect(rival.update("kea.nz", { UDAI })).rejects.toThrow("DOMAIN_LOCKED");

  await registry.update("kea.nz", { Lock: false });
  await expect(registry.update("kea.nz", { Release: true })).rejects.toThrow("DOMAIN_IS_NOT_CANCELLED");
  await us.update("kea.nz", { Cancel: true });
  await expect(us.update("kea.nz", { Release: true })).rejects.toThrow("PERMISSION_DENIED | ReleaseDomain");
  await registry.update("kea.nz", { Release: true });
  expect((await us.news()).map(({ Domain }) => [Domain![0].Status, !!Domain![0].LockedDate])).toEqual([
    ["Active", true],
    ["Active", false],
    ["Available", false],
  ]);
});
