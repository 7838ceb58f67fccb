import { expect } from "vitest";
import { toTimestamp } from "@/lib/registry/protocols/srs";
import { test } from "@/testing/sandbox-registrar";

test("a domain renews at 23:30 on its expiry day, as real time passes", async ({ us, clock }) => {
  await us.create("kea.nz", { Term: 1 });
  await us.update("kea.nz", { Term: 6 });
  clock.now = new Date("2027-04-10T23:29:59+12:00");
  expect(await us.news()).toEqual([]);

  clock.now = new Date("2027-04-10T23:30:00+12:00");
  const TransId = "RenewDomains-2027-04-10 23:30:00-kea.nz";
  const AuditDetails = { ActionId: TransId, RegistrarId: "1", AuditText: "RenewDomains" };
  expect(await us.news()).toMatchObject([
    {
      Action: "DomainUpdate",
      OrigRegistrarId: "1",
      RecipientRegistrarId: "90",
      TransId,
      Domain: [{ Status: "Active", Term: 1, BilledUntil: { Month: "10", Day: "10", Hour: "12" }, AuditDetails }],
    },
  ]);
  expect((await us.charges())[1]).toMatchObject({ Type: "Renew", Amount: "9.00", TransDate: { Hour: "23" } });
});

test("a year in one move renews monthly, with no gap, and bills each month once", async ({ us, sandbox }) => {
  await us.create("kea.nz", { Term: 1 });
  await sandbox.advance(368);
  await sandbox.control("POST", "/calendar", { offsetDays: 368 });

  const charges = await us.charges();
  expect(charges).toHaveLength(13);
  charges.slice(1).forEach((charge, n) => expect(charge.BillPeriodStart).toEqual(charges[n].BillPeriodEnd));
  expect(new Set(charges.map((charge) => charge.InvoiceId)).size).toBe(13);
  expect(charges.at(-1)).toMatchObject({ TransStatus: "PendingConfirmation", BillPeriodEnd: { Month: "4" } });
  expect(await us.news()).toHaveLength(12);
});

test("cancelling in the auto-renewal grace undoes it, and an uncancel is caught up that night", async ({
  us,
  sandbox,
}) => {
  await us.create("kea.nz", { Term: 1 });
  await sandbox.advance(34);
  expect(await us.charges()).toHaveLength(2);
  expect((await us.update("kea.nz", { Cancel: true })).BilledUntil).toMatchObject({ Month: "4", Day: "10" });
  expect(await us.charges()).toHaveLength(1);

  await sandbox.advance(70);
  await expect(us.update("kea.nz", { Cancel: false, Renew: true, Term: 2 })).rejects.toThrow("INSUFFICIENT_TERM");
  await us.update("kea.nz", { Cancel: false });
  await sandbox.advance(1);
  expect((await us.charges())[1]).toMatchObject({
    BillingTerm: 3,
    TransDate: { Month: "6", Day: "22" },
    BillPeriodEnd: { Month: "7", Day: "10" },
  });
});

test("Term 0 cancels at expiry, and the name is released 90 days later", async ({ us, rival, clock }) => {
  await us.create("kea.nz", { Term: 1 });
  await us.update("kea.nz", { Term: 0 });
  clock.now = new Date("2027-07-09T23:29:00+12:00");
  expect(await us.whois("kea.nz")).toMatchObject({
    Status: "PendingRelease",
    CancelledDate: { Month: "4", Day: "10" },
  });

  clock.now = new Date("2027-07-09T23:30:00+12:00");
  expect((await us.news()).map(({ TransId, Domain }) => [TransId, Domain![0].Status])).toEqual([
    ["RenewDomains-2027-04-10 23:30:00-kea.nz", "PendingRelease"],
    ["ReleaseDomains-2027-07-09 23:30:00-kea.nz", "Available"],
  ]);
  expect(await us.charges()).toHaveLength(1);
  await rival.create("kea.nz");
  expect(await rival.names({ ShowHistory: true })).toEqual(["kea.nz"]);
});

test("a lock holds off cancellation, but not renewal", async ({ us, registry, sandbox }) => {
  for (const name of ["kea.nz", "tui.nz"]) await us.create(name, { Term: 1 });
  await us.update("tui.nz", { Term: 0 });
  await registry.update("*", { Lock: true });
  await sandbox.advance(40);
  expect((await us.whois("kea.nz")).BilledUntil?.Month).toBe("5");
  expect((await us.whois("tui.nz")).Status).toBe("Active");
  await registry.update("tui.nz", { Lock: false });
  await sandbox.advance(1);
  expect((await us.whois("tui.nz")).CancelledDate).toMatchObject({ Month: "4", Day: "19" });
});

test("a charge is confirmed after its grace, and invoiced when that month ends", async ({ us, rival, clock }) => {
  await us.create("kea.nz", { RegistrantRef: "C-1" });
  await rival.create("moa.nz");
  const late = (clock.now = new Date("2027-03-30T12:00:00+13:00"));
  await us.create("tui.co.nz");
  clock.now = new Date("2027-04-01T00:00:00+13:00");

  const [march, april] = await us.charges();
  expect(march).toMatchObject({
    TransStatus: "Confirmed",
    InvoiceId: "2027030090",
    InvoiceDate: toTimestamp(clock.now),
  });
  expect([april.TransStatus, april.InvoiceId]).toEqual(["PendingConfirmation", undefined]);

  const cases = [
    [{ InvoiceId: "2027030090" }, [march]],
    [{ InvoiceDateRange: {} }, [march]],
    [{ RegistrantRef: "c-*" }, [march]],
    [{ TransStatus: "Confirmed" }, [march]],
    [{ SkipResults: 1 }, [march]],
    [{ TransStatus: "PendingConfirmation" }, [april]],
    [{ DomainName: "*.co.nz" }, [april]],
    [{ TransDateRange: { From: toTimestamp(late) } }, [april]],
    [{ DomainName: "moa.nz" }, []],
  ];
  for (const [filter, found] of cases) expect(await us.charges(filter), JSON.stringify(filter)).toEqual(found);
  expect((await us.send("RegistrarAccountQry", { CountResults: true })).Count).toBe(2);

  clock.now = new Date("2027-05-01T00:00:00+12:00");
  expect((await us.charges())[1].InvoiceId).toBe("2027040090");
});
