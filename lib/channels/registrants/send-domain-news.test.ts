import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { listCustomerMail, listDomainMail } from "@/lib/office/mail/list-mail";
import { editPublicSite } from "@/lib/office/public-site/edit-public-site";
import { changeLogo } from "@/lib/office/public-site/logo";
import { addDays } from "@/lib/platform/calendar";
import { mergeCustomers } from "@/lib/portfolio/customers/merge-customers";
import { chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { billExpiryMoves } from "@/lib/portfolio/expiry/bill-moves";
import { adjust } from "@/testing/books";
import { BulkDesk } from "@/testing/bulk";
import { cancel, uncancel } from "@/testing/domain-edits";
import { type Desk, never, onEachProtocol, staff, test } from "@/testing/fixtures";
import { images } from "@/testing/images";
import { deliverMail, type ReceivedMail } from "@/testing/mail";
import { signInRegistrant } from "@/testing/registrants";
import { poll, sync } from "@/testing/registry-queue";
import type { TestSandbox } from "@/testing/sandbox";
import { renewOwnDomain } from "./renew-own-domain";
import { QUIET_SECONDS, sendDomainNews } from "./send-domain-news";
import { sendReminders } from "./send-reminders";
import { tidySelfService } from "./tidy-self-service";

/** Gives what lets things go quiet, and reads the mail that has come since it last did. */
function watchMail({ portal, clock }: Desk, sandbox: TestSandbox): () => Promise<ReceivedMail[]> {
  let seen = 0;
  return async () => {
    await billExpiryMoves(portal, never);
    clock.pass(QUIET_SECONDS);
    await Promise.all([sendDomainNews(portal, never), sendDomainNews(portal, never)]);
    const mail = (await deliverMail(portal, sandbox)).filter(({ id }) => id > seen);
    seen = mail[0]?.id ?? seen;
    return mail;
  };
}

const subjects = (mail: { subject: string }[]): string[] => mail.map(({ subject }) => subject);

onEachProtocol((test) => {
  test("a customer hears once of each change, whoever made it", async ({ portal, desk, sandbox, us, clock }) => {
    const news = watchMail(desk, sandbox);
    for (const name of ["kea.nz", "tui.nz", "weka.nz"]) await desk.register(name);
    clock.pass(10 * 86_400);
    await desk.renew("weka.nz");
    await editPublicSite(portal, staff, { mailDomainNews: true });
    expect(await news()).toEqual([]);

    await desk.renew("kea.nz");
    const renewed = await news();
    expect(renewed).toMatchObject([{ to: ["tane@example.com"], subject: "kea.nz has been renewed" }]);
    expect(renewed[0]!.text).toContain("now expires on 10 March 2029. We have charged you $46.00 including GST.");

    await cancel(desk, "kea.nz");
    const cancelled = await news();
    expect(subjects(cancelled)).toEqual(["kea.nz has been cancelled"]);
    expect(cancelled[0]!.text).toMatch(/write to us before \d+ \w+ 2027\. We have credited you \$46\.00/);
    await uncancel(desk, "kea.nz");
    await desk.work();
    expect(subjects(await news())).toEqual(["kea.nz has been restored"]);

    await us.renew("tui.nz");
    await sandbox.control("POST", "/rival/take", { name: "weka.nz" });
    await sync(portal);
    await desk.work();
    expect(subjects(await news())).toEqual(["1 of your domains has moved to another provider and 1 has been renewed"]);
    await poll(portal);
    await sync(portal);
    expect(await news()).toEqual([]);
  });

  test("the registry's renewal is told, but not one that is undone", async ({ portal, desk, sandbox }) => {
    const news = watchMail(desk, sandbox);
    await editPublicSite(portal, staff, { mailDomainNews: true, reminderDays: [] });
    for (const name of ["kea.nz", "tui.nz"]) await desk.register(name);
    await chooseAtExpiry(portal, staff, { name: "tui.nz", atExpiry: "cancel" });
    await desk.work();
    desk.clock.pass(364 * 86_400);
    await desk.advance(4);
    await desk.work();
    const lines = (await news()).flatMap(({ text }) => text.match(/^\w+\.nz has .*/gm) ?? []);
    expect(lines.sort()).toEqual([
      expect.stringMatching(/^kea.nz has been renewed, .* 2029\. We have charged you \$46\.00/),
      expect.stringMatching(/^tui.nz has been cancelled/),
    ]);
  });
});

test("a slow bulk job makes one mail, and a registrant's own renewal no second", async ({
  portal,
  desk,
  sandbox,
  us,
}) => {
  const news = watchMail(desk, sandbox);
  const bulk = new BulkDesk(desk, us);
  await editPublicSite(portal, staff, { mailDomainNews: true });
  const [first = "", ...rest] = await bulk.hold(6);
  const job = await bulk.preview({ type: "renew", termMonths: 12 }, rest);
  await desk.renew(first);
  await bulk.start(job);
  expect(await news()).toEqual([]);
  await bulk.run(job);
  expect(subjects(await news())).toEqual(["6 of your domains have been renewed"]);

  const { registrant } = await signInRegistrant(portal, sandbox, "tane@example.com");
  await news();
  const currentExpiry = (await desk.domain(first)).expiresAt.toISOString();
  const order = { key: randomUUID(), name: first, currentExpiry, termMonths: 12, quotedCents: 4_600 };
  await renewOwnDomain(portal, registrant, order);
  await desk.work();
  expect(await news()).toMatchObject([{ text: expect.stringContaining("tane@example.com asked for this") }]);

  await portal.db.installation.updateMany({ data: { calendarOffsetDays: -1 } });
  await portal.db.domain.updateMany({ where: { name: first }, data: { status: "released" } });
  await portal.db.installation.updateMany({ data: { calendarOffsetDays: 0 } });
  expect(await news()).toEqual([]);
  await portal.db.customer.updateMany({ data: { selfService: false } });
  await desk.renew(rest[0]!);
  expect(await news()).toEqual([]);
});

test("the last reminder says so, mail carries the logo, and staff can read it but not its link", async ({
  portal,
  desk,
  sandbox,
  clock,
}) => {
  await changeLogo(portal, staff, { logo: images.png.toString("base64") });
  await desk.register("kea.nz");
  const { customerId } = await portal.db.domain.update({
    where: { name: "kea.nz" },
    data: { expiresAt: addDays(clock.now, 30) },
  });
  await sendReminders(portal, never);
  clock.pass(23 * 86_400);
  await sendReminders(portal, never);
  const [last, first] = await deliverMail(portal, sandbox);
  const sent = ["Last reminder: kea.nz expires in 7 days", "kea.nz expires on 9 April 2027"];
  expect(subjects([last!, first!])).toEqual(sent);
  expect(last!.text).toContain("this is our last reminder");
  expect(first!.text).not.toContain("last reminder");
  expect(last!.html).toContain(`<img src="data:image/png;base64,${images.png.toString("base64")}"`);

  await signInRegistrant(portal, sandbox, "tane@example.com");
  const { id: intoId } = await desk.customer({ email: "other@example.com" });
  await mergeCustomers(portal, staff, { fromId: customerId!, intoId });
  clock.pass(370 * 86_400);
  await tidySelfService(portal);
  const copies = await listCustomerMail(portal, intoId);
  expect(subjects(copies)).toEqual(["Sign in to Pūkeko Domains", ...sent]);
  expect(JSON.stringify(copies)).not.toContain("/my");
  expect(await listDomainMail(portal, "kea.nz")).toMatchObject(sent.map((subject) => ({ subject, state: "sent" })));
  clock.pass(31 * 86_400);
  await tidySelfService(portal);
  expect(await listCustomerMail(portal, intoId)).toEqual([]);
});

test("a cancellation's mail leaves out what was credited by hand before", async ({ portal, desk, sandbox }) => {
  const news = watchMail(desk, sandbox);
  const { id: customerId } = await desk.customer();
  await desk.register("kea.nz", { customerId });
  await editPublicSite(portal, staff, { mailDomainNews: true });
  await news();
  await adjust(portal, customerId, -10, "Goodwill", "kea.nz");
  await cancel(desk, "kea.nz");
  expect((await news())[0]!.text).toContain("We have credited you $34.50");
});
