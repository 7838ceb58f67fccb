import { expect } from "vitest";
import { staff, srsTest as test } from "@/testing/fixtures";
import { quoteRenewal } from "./quote-terms";

const name = "tui.org.nz";

test("a term is counted from the expiry, and the registry's own term is set again", async ({ desk, clock, us }) => {
  await desk.register(name);
  clock.pass(50 * 86_400);

  expect((await desk.renew(name)).expiresAt).toBe("2029-03-09T23:00:00.000Z");
  expect((await us.srs.details(name)).Term).toBe(12);
  expect((await desk.charges())[1]).toMatchObject({
    kind: "renewal",
    periodStart: new Date("2028-03-10T12:00:00+13:00"),
    periodEnd: new Date("2029-03-10T12:00:00+13:00"),
  });
});

test("the next person is told who has just renewed", async ({ desk, portal, clock }) => {
  await desk.register(name);
  expect((await quoteRenewal(portal, name)).recent).toBeUndefined();
  await desk.renew(name, {}, { ...staff, name: "First Colleague" });
  clock.pass(20 * 60);

  expect((await quoteRenewal(portal, name)).recent).toMatchObject({ by: "First Colleague", termMonths: 12 });
});

test("nothing is sent for a domain that the registry has renewed meanwhile", async ({ desk, sandbox, us }) => {
  await desk.register(name, { termMonths: 1 });
  await sandbox.advance(33);

  const renewal = await desk.renew(name);

  expect(renewal.fault?.message).toMatch(/from 10 April 2027 to 10 May 2027.*automatic renewal/);
  expect(await us.srs.charges()).toHaveLength(2);
  expect((await desk.domain(name)).expiresAt).toEqual(new Date("2027-05-10T12:00:00+12:00"));
});

test("a domain that has left us is not renewed", async ({ desk, sandbox }) => {
  await desk.register(name);
  await sandbox.advance(6);
  await sandbox.control("POST", "/rival/take", { name });

  expect(await desk.renew(name)).toMatchObject({ state: "refused", fault: { cause: "notOurs" } });
  expect(await desk.charges()).toHaveLength(1);
});

test("no term is offered or taken that would pass the registry's limit", async ({ desk, portal }) => {
  await desk.register(name, { termMonths: 114 });

  expect((await quoteRenewal(portal, name)).terms.map(({ termMonths }) => termMonths)).toEqual([1, 3, 6]);
  await expect(desk.renew(name)).rejects.toThrow(/more than 10 years ahead/);
});
