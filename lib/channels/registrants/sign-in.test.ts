import { expect } from "vitest";
import { allowSelfService } from "@/lib/accounts/customers/allow-self-service";
import { findStaff } from "@/lib/office/access/sessions";
import { mergeCustomers } from "@/lib/portfolio/customers/merge-customers";
import { staff, test } from "@/testing/fixtures";
import { importFile } from "@/testing/imports";
import { deliverMail, linkIn } from "@/testing/mail";
import { mailedToken, signInRegistrant, VISITOR } from "@/testing/registrants";
import { findRegistrant } from "./sessions";
import { isLinkLive, mailSignInLink, spendLink } from "./sign-in";
import { tidySelfService } from "./tidy-self-service";

const email = "tane@example.com";

test("a link is stored only as a hash, outlasts a look, works once and expires", async ({
  portal,
  sandbox,
  desk,
  clock,
}) => {
  const { id } = await desk.customer({ email: "Tane@example.com" });
  const token = await mailedToken(portal, sandbox, "TANE@example.com");
  expect(JSON.stringify([await portal.db.signInLink.findMany(), await portal.db.outboxCall.findMany()])).not.toContain(
    token,
  );
  expect(await isLinkLive(portal, token)).toBe(true);

  const tries = await Promise.allSettled([1, 2, 3].map(() => spendLink(portal, VISITOR, token)));
  const cookies = tries.flatMap((attempt) => (attempt.status === "fulfilled" ? attempt.value : []));
  expect(cookies).toHaveLength(1);
  expect(await findRegistrant(portal, cookies[0]!)).toEqual({ email, customerIds: [id] });
  expect(await findStaff(portal, cookies[0]!)).toBeNull();
  expect(await findRegistrant(portal, token)).toBeNull();

  const late = await mailedToken(portal, sandbox, email);
  clock.pass(20 * 60);
  await expect(spendLink(portal, VISITOR, late)).rejects.toThrow("used, or has expired");
  clock.pass(4 * 3_600);
  expect(await findRegistrant(portal, cookies[0]!)).toBeNull();
  await tidySelfService(portal);
  expect([await portal.db.signInLink.count(), await portal.db.registrantSession.count()]).toEqual([0, 0]);
});

test("every address gets the same answer, and a stranger's flood leaves the holder a link", async ({
  portal,
  sandbox,
  desk,
}) => {
  await desk.customer();
  const stranger = "2001:db8::";
  for (let tries = 1; tries <= 20; tries++) {
    const asked = tries % 2 ? email : "nobody@example.com";
    await expect(mailSignInLink(portal, `${stranger}${tries}`, { email: asked })).resolves.toBeUndefined();
  }
  for (const asked of [email, "nobody@example.com"]) {
    await expect(mailSignInLink(portal, `${stranger}99`, { email: asked })).rejects.toThrow("Too many attempts");
  }
  for (let tries = 0; tries < 20; tries++) await expect(spendLink(portal, stranger, "x")).rejects.toThrow("expired");
  await expect(spendLink(portal, stranger, "x")).rejects.toThrow("Too many attempts");

  const mail = await deliverMail(portal, sandbox);
  expect(mail.map(({ to }) => to[0])).toEqual([email, email, email]);
  const [newest, , oldest] = mail.map((one) => linkIn(one).split("/").at(-1)!);
  await spendLink(portal, VISITOR, oldest!);
  expect(await isLinkLive(portal, newest!)).toBe(false);
  expect((await signInRegistrant(portal, sandbox, email)).registrant.email).toBe(email);
});

test("an imported customer signs in only while staff allow it, at the address on record", async ({
  portal,
  sandbox,
}) => {
  const file = `Name,Email,Phone,Address,City,Country\nKea Ltd,${email},09 555 0100,1 Example Road,Nelson,NZ\n`;
  await importFile(portal, file, "customers");
  const { id: customerId } = await portal.db.customer.findFirstOrThrow();
  const allow = (allowed: boolean, shown = email) =>
    allowSelfService(portal, staff, { customerId, allowed, email: shown });
  await mailSignInLink(portal, VISITOR, { email });
  expect(await deliverMail(portal, sandbox)).toEqual([]);

  await expect(allow(true, "earlier@example.com")).rejects.toThrow("The address is now");
  await allow(true);
  const first = await signInRegistrant(portal, sandbox, email);
  const unused = await mailedToken(portal, sandbox, email);
  await allow(false);
  await allow(true);
  expect(await findRegistrant(portal, first.cookie)).toBeNull();
  expect(await isLinkLive(portal, unused)).toBe(false);

  const second = await signInRegistrant(portal, sandbox, email);
  const stale = await mailedToken(portal, sandbox, email);
  await portal.db.customer.update({ where: { id: customerId }, data: { email: "new@example.com" } });
  expect(await findRegistrant(portal, second.cookie)).toBeNull();
  await expect(spendLink(portal, VISITOR, stale)).rejects.toThrow("expired");
});

test("a session follows a merge, and billing staff cannot merge their way into a domain", async ({
  portal,
  sandbox,
  desk,
}) => {
  const [one, twin, other] = [
    await desk.customer(),
    await desk.customer(),
    await desk.customer({ email: "o@example.com" }),
  ];
  const billing = { ...staff, role: "billing" } as const;
  const merge = (fromId: string, intoId: string) => mergeCustomers(portal, billing, { fromId, intoId });
  const { cookie, registrant } = await signInRegistrant(portal, sandbox, email);
  expect(registrant.customerIds.toSorted()).toEqual([one.id, twin.id].sort());

  await merge(one.id, twin.id);
  expect((await findRegistrant(portal, cookie))?.customerIds).toEqual([twin.id]);
  await merge(other.id, twin.id);
  expect(await findRegistrant(portal, cookie)).toBeNull();
});
