import { expect } from "vitest";
import { groupBy } from "@/lib/platform/lists";
import { fetchAllLedgers } from "@/lib/reconciliation/matching/fetch-ledger";
import { never, srsTest } from "@/testing/fixtures";
import { sync } from "@/testing/registry-queue";
import { loadSampleData } from "./load-sample-data";
import { listRivalDomains } from "./rival";
import { plantExceptions } from "./sample-exceptions";

const withBothZones = srsTest.extend<{ zones: string[] }>({ zones: ({}, use) => use(["nz", "example"]) });

withBothZones(
  "the sample year survives being cut off, and the sides differ only as planted",
  async ({ portal, clock, desk }) => {
    const cutOff = (done: number) => {
      if (done === 20) throw new Error("Power cut");
    };
    await expect(loadSampleData(portal, cutOff)).rejects.toThrow("Power cut");
    await loadSampleData(portal, () => undefined);

    expect(await portal.clock.now()).toEqual(clock.now);
    expect(await portal.db.domain.count()).toBe(305);
    expect(await portal.db.operation.count({ where: { state: { not: "done" } } })).toBe(0);
    expect(await listRivalDomains(portal)).toHaveLength(8);
    const shown = await portal.db.message.groupBy({ by: ["kind"], where: { kind: { not: "own" } } });
    expect(shown.map(({ kind }) => kind).sort()).toEqual(["autoRenewed", "locked", "transferredAway"]);
    expect((await desk.charges()).length).toBeGreaterThan(320);
    expect((await sync(portal, { reportOnly: true })).found).toEqual([]);

    await plantExceptions(portal);
    await fetchAllLedgers(portal, never);
    const cases = await portal.db.match.groupBy({ by: ["step", "caseId"] });
    const counts = Object.fromEntries(
      [...groupBy(cases, ({ step }) => step)].map(([step, some]) => [step, some.length]),
    );
    expect(counts).toEqual({
      ...{ notCharged: 3, absent: 3, different: 3, duplicate: 3, refundNotPassedOn: 3, noCustomer: 3, belowCost: 3 },
      ...{ timing: 3, inGrace: expect.any(Number), margin: expect.any(Number) },
    });
  },
  300_000,
);
