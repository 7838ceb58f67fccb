import { expect } from "vitest";
import { onEachProtocol, staff, test } from "@/testing/fixtures";
import { quoteRenewal } from "./quote-terms";

const name = "tui.org.nz";

onEachProtocol((test, protocol) => {
  test("a term is counted from the expiry, and a registry's own term is set again", async ({ desk, clock, us }) => {
    await desk.register(name);
    clock.pass(50 * 86_400);

    expect((await desk.renew(name)).expiresAt).toBe("2029-03-09T23:00:00.000Z");
    expect((await us.details(name)).renewalTermMonths).toBe(protocol === "srs" ? 12 : undefined);
    expect((await desk.charges())[1]).toMatchObject({
      kind: "renewal",
      periodStart: new Date("2028-03-10T12:00:00+13:00"),
      periodEnd: new Date("2029-03-10T12:00:00+13:00"),
    });
  });
});

test("the next person is told who has just renewed", async ({ desk, portal, clock }) => {
  await desk.register(name);
  expect((await quoteRenewal(portal, name)).recent).toBeUndefined();
  await desk.renew(name, {}, { ...staff, name: "First Colleague" });
  clock.pass(20 * 60);

  expect((await quoteRenewal(portal, name)).recent).toMatchObject({ by: "First Colleague", termMonths: 12 });
});

onEachProtocol((test, protocol) => {
  test("nothing is sent for a domain that the registry has renewed meanwhile", async ({ desk, sandbox, us }) => {
    const { termMonths, days, moved, expiry } = {
      epp: { termMonths: 12, days: 368, moved: "10 March 2028 to 10 March 2029", expiry: "2029-03-10T12:00:00+13:00" },
      srs: { termMonths: 1, days: 33, moved: "10 April 2027 to 10 May 2027", expiry: "2027-05-10T12:00:00+12:00" },
    }[protocol];
    await desk.register(name, { termMonths });
    await sandbox.advance(days);

    const renewal = await desk.renew(name);

    expect(renewal.fault?.message).toMatch(new RegExp(`from ${moved}.*automatic renewal`));
    expect(await us.charges()).toHaveLength(2);
    expect((await desk.domain(name)).expiresAt).toEqual(new Date(expiry));
  });
});

test("a domain that has left us is not renewed", async ({ desk, sandbox }) => {
  await desk.register(name);
  await sandbox.advance(6);
  await sandbox.control("POST", "/rival/take", { name });

  expect(await desk.renew(name)).toMatchObject({ state: "refused", fault: { cause: "notOurs" } });
  expect(await desk.charges()).toHaveLength(1);
});

onEachProtocol((test, protocol) => {
  test("no term is offered or taken that would pass the registry's limit", async ({ desk, portal }) => {
    const { held, offered, tooLong } = {
      epp: { held: 96, offered: [12, 24], tooLong: 36 },
      srs: { held: 114, offered: [1, 3, 6], tooLong: 12 },
    }[protocol];
    await desk.register(name, { termMonths: held });

    expect((await quoteRenewal(portal, name)).terms.map(({ termMonths }) => termMonths)).toEqual(offered);
    await expect(desk.renew(name, { termMonths: tooLong })).rejects.toThrow(/more than 10 years ahead/);
  });
});
