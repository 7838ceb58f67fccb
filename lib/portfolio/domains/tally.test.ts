import fc from "fast-check";
import { expect } from "vitest";
import { test } from "@/testing/fixtures";
import { cacheDomains } from "./cache-domains";
import { countDomains, domainFilter, domainsMatching } from "./list-domains";
import { foldTally } from "./tally";

const HOUR = 3_600_000;

test("each count equals the rows that it stands for, through every kind of change", async ({ portal, desk, clock }) => {
  const { db } = portal;
  const { id: connectionId } = await db.connection.findFirstOrThrow();
  const { id: customerId } = await desk.customer();
  const name = fc.constantFrom(...["kea", "tui", "weka", "ruru"].flatMap((label) => [`${label}.nz`, `${label}.co.nz`]));
  // Close together, so that some fall on each side of a limit, on its own day.
  const expiresAt = fc.integer({ min: -24, max: 96 }).map((hours) => new Date(clock.now.getTime() + hours * HOUR));
  const atExpiry = fc.constantFrom("renew", "cancel");
  const status = fc.constantFrom("active", "cancelled", "transferredOut", "released");
  const rest = { registeredAt: clock.now, delegated: true, contacts: {}, nameServers: [], dsRecords: [] };
  const changes = fc.oneof(
    fc.array(fc.record({ name, expiresAt, status: fc.constantFrom("active", "cancelled") })).map((some) => () => {
      const records = some.map((each) => ({ ...rest, ...each }));
      return cacheDomains(db, connectionId, records, { askedAt: clock.now });
    }),
    fc
      .tuple(
        fc.array(name),
        fc.record({ expiresAt, atExpiry, status, customerId: fc.constantFrom(customerId, null) }, { requiredKeys: [] }),
      )
      .map(
        ([names, data]) =>
          () =>
            db.domain.updateMany({ where: { name: { in: names } }, data }),
      ),
    name.map((gone) => () => db.domain.deleteMany({ where: { name: gone } })),
    fc.constant(() => foldTally(portal)),
  );
  const filters = ["held", "active", "gone", "all"].flatMap((standing) =>
    [{}, { ending: "co.nz" }, { customer: "none" }, { expiresWithin: 2 }, { expiresWithin: 1, atExpiry: "renew" }].map(
      (more) => domainFilter.parse({ status: standing, ...more }),
    ),
  );

  const seen = new Set<number>();
  for (const change of fc.sample<() => Promise<unknown>>(changes, { seed: 1, numRuns: 50 })) {
    await change();
    for (const filter of filters) {
      const rows = await db.domain.count({ where: await domainsMatching(db, filter, clock.now) });
      expect(await countDomains(db, filter, clock.now), JSON.stringify(filter)).toBe(rows);
      seen.add(rows);
    }
  }
  expect(seen.size).toBeGreaterThan(5);

  await db.domain.deleteMany();
  await foldTally(portal);
  expect(await db.domainTally.count()).toBe(0);
});
