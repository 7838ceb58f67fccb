import { expect } from "vitest";
import { setCustomerRate } from "@/lib/accounts/billing/set-customer-rate";
import { editPublicSite } from "@/lib/office/public-site/edit-public-site";
import { addDays } from "@/lib/platform/calendar";
import { never, staff, test } from "@/testing/fixtures";
import { deliverMail } from "@/testing/mail";
import { sendReminders } from "./send-reminders";

test("each customer gets one digest for each day, and never the same one twice", async ({
  portal,
  sandbox,
  desk,
  clock,
}) => {
  const { db } = portal;
  const reseller = await desk.customer({ email: "reseller@example.com" });
  await db.customer.update({ where: { id: reseller.id }, data: { selfService: false } });
  const domains = {
    // Late on the 30th day in New Zealand, which is more than 30 times 24 hours away.
    renews: { expiresAt: new Date("2027-04-09T23:59:00+12:00") },
    cancels: { expiresAt: addDays(clock.now, 20), atExpiry: "cancel" },
    tomorrow: { expiresAt: new Date("2027-04-10T00:01:00+12:00") },
    left: { expiresAt: addDays(clock.now, 20), status: "transferredOut" },
    resold: { expiresAt: addDays(clock.now, 29), customerId: reseller.id },
  } as const;
  for (const label of Object.keys(domains)) await desk.register(`${label}.nz`);
  await desk.work();
  for (const [label, data] of Object.entries(domains)) await db.domain.update({ where: { name: `${label}.nz` }, data });
  await setCustomerRate(portal, staff, {
    customerId: reseller.id,
    discount: 1_000,
    zeroRated: true,
    evidence: "Lives in Perth",
  });

  let seen = 0;
  async function night(days: number) {
    clock.pass(days * 86_400);
    await Promise.all([sendReminders(portal, never), sendReminders(portal, never)]);
    const mail = (await deliverMail(portal, sandbox)).filter(({ id }) => id > seen);
    seen = mail[0]?.id ?? seen;
    return mail;
  }
  const named = (mail: { text: string }[]) => mail.map(({ text }) => text.match(/^\w+(?=\.nz expires)/gm));

  await db.installation.updateMany({ data: { calendarOffsetDays: -1 } });
  expect(await night(0)).toEqual([]);
  await db.installation.updateMany({ data: { calendarOffsetDays: 0 } });

  const first = await night(0);
  expect(first).toMatchObject([{ to: ["tane@example.com"], subject: "2 of your domains expire soon" }]);
  expect(first[0]!.text).toContain("cancels.nz expires on 30 March 2027. It will be cancelled");
  expect(first[0]!.text).toContain(
    "renews.nz expires on 9 April 2027. It will renew for 1 year, at $46.00 including GST.",
  );
  expect(await night(0)).toEqual([]);
  expect(named(await night(1))).toEqual([["tomorrow"]]);
  expect(await night(1)).toEqual([]);

  // The worker is away while cancels.nz expires, and while the others pass their seventh day.
  expect(named(await night(25))).toEqual([["renews", "tomorrow"]]);
  await editPublicSite(portal, staff, { remindEveryone: true });
  const [resold, ...others] = await night(0);
  expect([resold!.to, others]).toEqual([["reseller@example.com"], []]);
  expect(resold!.text).toContain("at $36.00.");
  expect(resold!.text).not.toContain("/my");
  expect(await night(1)).toEqual([]);

  await db.domain.update({ where: { name: "renews.nz" }, data: { expiresAt: addDays(clock.now, 30) } });
  await editPublicSite(portal, staff, { reminderDays: [] });
  expect(await night(0)).toEqual([]);
  await editPublicSite(portal, staff, { reminderDays: [30] });
  expect(named(await night(0))).toEqual([["renews"]]);
});
