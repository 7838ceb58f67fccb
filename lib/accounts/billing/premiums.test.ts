import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { renewOwnDomain } from "@/lib/channels/registrants/renew-own-domain";
import { checkNames } from "@/lib/portfolio/domains/check-names";
import { quoteRenewal } from "@/lib/portfolio/domains/quote-terms";
import { BulkDesk } from "@/testing/bulk";
import { test } from "@/testing/epp-desk";
import { signInRegistrant } from "@/testing/registrants";

const name = "premium-kea.example";

test("a premium name is bought only at a fee that was agreed to, and never sold below it", async ({
  portal,
  desk,
  epp,
  sandbox,
  us,
}) => {
  expect(await checkNames(portal, [name, "plain-kea.example"])).toMatchObject([
    { status: "available", premium: true, price: { totalCents: 28_750 } },
    { status: "available", price: { totalCents: 4_600 } },
  ]);
  await expect(desk.register(name)).rejects.toMatchObject({ field: "premiumCents" });
  await expect(desk.register(name, { premiumCents: 20_000 })).rejects.toThrow("is now $250.00");
  await expect(desk.register("plain-kea.example", { premiumCents: 25_000 })).rejects.toThrow("no longer a premium");

  // With the registry down the fee cannot be asked for, so it is the registry that must refuse.
  await sandbox.control("PUT", "/faults", { down: true });
  const blind = await desk.register(name);
  await sandbox.control("PUT", "/faults", {});
  for (let round = 0; round < 3; round++) await desk.work();
  expect(await desk.operation(blind)).toMatchObject({ state: "refused", fault: { cause: "feeChanged" } });
  await epp.expectMonths({});

  expect(await desk.register(name, { premiumCents: 25_000, quotedCents: 28_750 })).toMatchObject({ state: "done" });
  const { terms, currentExpiry } = await quoteRenewal(portal, name);
  expect(terms.map(({ premiumCents }) => premiumCents)).toEqual([25_000, 50_000, 75_000]);
  await expect(desk.renew(name, { termMonths: 24, premiumCents: 25_000 })).rejects.toThrow("is now $500.00");
  const { registrant } = await signInRegistrant(portal, sandbox, "tane@example.com");
  const own = {
    key: randomUUID(),
    name,
    currentExpiry: currentExpiry.toISOString(),
    termMonths: 12,
    quotedCents: 4_600,
  };
  await expect(renewOwnDomain(portal, registrant, own)).rejects.toThrow("a price of its own");
  const bulk = new BulkDesk(desk, us);
  expect(await bulk.lines(await bulk.preview({ type: "renew", termMonths: 12 }, [name]))).toEqual([
    expect.stringContaining("Bulk work never buys one"),
  ]);
  await desk.renew(name, { termMonths: 24, premiumCents: 50_000 });

  const code = await epp.atRival("premium-tui.example");
  await expect(epp.transfer("premium-tui.example", code)).rejects.toMatchObject({ field: "premiumCents" });
  await epp.transfer("premium-tui.example", code, { premiumCents: 25_000 });
  await epp.rivalAnswers("premium-tui.example", "approve");
  await epp.catchUp();
  expect((await desk.charges()).map(({ netCents }) => netCents).sort()).toEqual([25_000, 25_000, 50_000]);
  await epp.expectMonths({ [name]: 36, "premium-tui.example": 12 });
});
