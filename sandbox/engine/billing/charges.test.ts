import fc from "fast-check";
import { expect } from "vitest";
import { dollarsToCents, fromTimestamp } from "@/lib/registry/protocols/srs";
import { test } from "@/testing/sandbox-registrar";

const months = fc.integer({ min: 0, max: 3 });
const step = fc.record({
  days: fc.constantFrom(0, 1, 4, 5, 6, 27, 31),
  change: fc.oneof(
    months.map((Term) => ({ Term })),
    months.map((Term) => ({ Renew: true, Term })),
    fc.boolean().map((Cancel) => ({ Cancel })),
  ),
});

test("whatever happens to a domain, its charges cover its life once, with no gap", async ({ us, sandbox }) => {
  let made = 0;
  let renewals = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 8 }), async (steps) => {
    const DomainName = `kea${made++}.nz`;
    await us.create(DomainName, { Term: 1 });
    for (const { days, change } of steps) {
      await sandbox.advance(days);
      await us.respond("DomainUpdate", { DomainNameFilter: [DomainName], ...change });
    }

    const domain = await us.whois(DomainName);
    if (domain.Status === "Available") return;
    const charges = await us.charges({ DomainName });
    renewals += charges.length - 1;
    expect([...charges.map((charge) => charge.BillPeriodStart), domain.BilledUntil!].map(fromTimestamp)).toEqual(
      [domain.RegisteredDate!, ...charges.map((charge) => charge.BillPeriodEnd)].map(fromTimestamp),
    );
    for (const { Amount, BillingTerm, BillPeriodStart: start, BillPeriodEnd: end } of charges) {
      expect(BillingTerm).toBe((Number(end.Year) - Number(start.Year)) * 12 + Number(end.Month) - Number(start.Month));
      expect(dollarsToCents(Amount)).toBe(BillingTerm * 150);
    }
  });
  await fc.assert(property, { seed: 2002, numRuns: 15 });
  expect(renewals).toBeGreaterThan(10);
});
