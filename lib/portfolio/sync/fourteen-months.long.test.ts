import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { cancelDomain } from "@/lib/portfolio/domains/cancel-domain";
import { keepRenewalTerm } from "@/lib/portfolio/domains/keep-renewal-term";
import { drain } from "@/lib/registry/operations/run-batch";
import { srsTest, staff } from "@/testing/fixtures";
import { bothLedgers, inbox, sync } from "@/testing/registry-queue";

// Only the SRS sends a message for everything that it does.
srsTest(
  "after 14 months on messages alone, a report finds no difference and the ledgers agree",
  async ({ portal, desk, sandbox, clock }) => {
    const terms = {
      monthly: 1,
      quarterly: 3,
      yearly: 12,
      long: 24,
      taken: 3,
      takenlate: 12,
      lapses: 6,
      lapseslate: 12,
    };
    for (const [label, termMonths] of Object.entries({ ...terms, regretted: 6, locked: 3, byhand: 6, kōwhai: 6 })) {
      await desk.register(`${label}.nz`, { termMonths });
    }
    await drain(portal);
    for (const name of ["lapses.nz", "lapseslate.nz"]) {
      const now = await portal.clock.now();
      await portal.db.$transaction(async (tx) => {
        const domain = await tx.domain.update({ where: { name }, data: { atExpiry: "cancel" } });
        await keepRenewalTerm({ platform: portal, tx, actor: staff, now, background: true }, domain);
      });
    }
    let today = 0;
    const on = async (day: number, act: () => Promise<unknown>) => {
      await desk.advance(day - today);
      today = day;
      clock.pass(1);
      await act();
    };

    await on(60, () => sandbox.control("POST", "/registry/lock", { name: "locked.nz", locked: true }));
    await on(100, () => sandbox.control("POST", "/rival/take", { name: "taken.nz" }));
    await on(130, () => desk.renew("byhand.nz"));
    await on(187, () => cancelDomain(portal, staff, { key: randomUUID(), name: "regretted.nz" }));
    await on(230, () => sandbox.control("POST", "/registry/lock", { name: "locked.nz", locked: false }));
    await on(240, () => sandbox.control("PUT", "/faults", { down: true }));
    await on(280, () => sandbox.control("PUT", "/faults", {}));
    await on(368, () => sandbox.control("POST", "/rival/take", { name: "takenlate.nz" }));
    await desk.advance(428 - today);

    expect(await portal.db.syncRun.count()).toBe(0);
    expect(await sync(portal, { reportOnly: true })).toMatchObject({ state: "done", domains: 8, rows: [] });
    const { ours, registry } = await bothLedgers(portal, sandbox);
    expect(ours).toEqual(registry);
    expect(await desk.charges("monthly.nz")).toHaveLength(15);
    expect((await desk.charges("regretted.nz")).map(({ termMonths }) => termMonths)).toEqual([6, 6, -6]);

    const others = await portal.db.domain.findMany({ where: { status: { not: "active" } } });
    expect(Object.fromEntries(others.map(({ name, status }) => [name, status]))).toEqual({
      "taken.nz": "transferredOut",
      "takenlate.nz": "transferredOut",
      "lapses.nz": "released",
      "regretted.nz": "released",
      "lapseslate.nz": "cancelled",
    });
    expect((await inbox(portal)).filter(({ needsPerson }) => needsPerson).map(({ title }) => title)).toEqual([
      "locked.nz was locked by the registry",
      "taken.nz was transferred away",
      "takenlate.nz was transferred away",
    ]);
  },
  600_000,
);
