import { expect } from "vitest";
import { test } from "@/testing/fixtures";
import { loadSampleData } from "./load-sample-data";
import { listRivalDomains } from "./rival";

test("the sample year survives being cut off, and both sides agree on it", async ({ portal, sandbox, clock, desk }) => {
  const cutOff = (done: number) => {
    if (done === 20) throw new Error("Power cut");
  };
  await expect(loadSampleData(portal, cutOff)).rejects.toThrow("Power cut");
  await loadSampleData(portal, () => undefined);

  expect(await portal.clock.now()).toEqual(clock.now);
  expect(await portal.db.domain.count()).toBe(300);
  expect(await portal.db.operation.count({ where: { state: { not: "done" } } })).toBe(0);
  expect(await listRivalDomains(portal)).toHaveLength(7);
  const shown = await portal.db.message.groupBy({ by: ["kind"], where: { kind: { not: "own" } } });
  expect(shown.map(({ kind }) => kind).sort()).toEqual(["autoRenewed", "locked", "transferredAway"]);
  const billed = [];
  for await (const page of sandbox.clients.registrar.pages({ Action: "RegistrarAccountQry", MaxResults: 500 })) {
    billed.push(...page.BillingTrans.map((line) => `${line.DomainName} ${line.BillingTerm}`));
  }
  const names = new Map((await portal.db.domain.findMany()).map(({ id, name }) => [id, name]));
  const charged = (await desk.charges()).map((charge) => `${names.get(charge.domainId)} ${charge.termMonths}`);
  expect(charged.sort()).toEqual(billed.sort());
  expect(charged.length).toBeGreaterThan(320);
}, 300_000);
