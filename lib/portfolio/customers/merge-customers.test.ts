import { expect } from "vitest";
import { findDuplicates, listDuplicates } from "@/lib/accounts/customers/find-duplicates";
import { addNote } from "@/lib/accounts/customers/notes";
import { findCustomerByReference, lockCustomer, requireCustomer } from "@/lib/accounts/customers/require-customer";
import { searchCustomers } from "@/lib/accounts/customers/search-customers";
import { planRegistration, registrationInput } from "@/lib/portfolio/domains/register-domain";
import { planRenewal } from "@/lib/portfolio/domains/renew-domain";
import { queue } from "@/lib/registry/operations/queue";
import { customerEdit } from "@/testing/edits";
import { never, onEachProtocol, staff, test } from "@/testing/fixtures";
import { until } from "@/testing/until";
import { editCustomer } from "./edit-customer";
import { listCustomerHistory } from "./get-customer";
import { holdingsOf, mergeCustomers, mergeInput } from "./merge-customers";
import { sendReferences } from "./send-references";

test("a merge moves everything, loses no cent, and old names lead to the survivor", async ({ portal, desk }) => {
  const { db } = portal;
  const from = await desk.customer({ name: "Kea Cafe", reference: "00042" });
  const into = await desk.customer({ reference: "KEPT" });
  await desk.register("kea.nz", { customerId: from.id, termMonths: 24 });
  await desk.register("tui.nz", { customerId: into.id });
  await addNote(portal, staff, { key: "note", customerId: from.id, text: "Pays late" });
  const charges = await desk.charges();
  const cents = charges.reduce((sum, { netCents, gstCents }) => sum + netCents + gstCents, 0);
  expect(cents).toBeGreaterThan(0);

  const merging = { fromId: from.id, intoId: into.id };
  await Promise.all([mergeCustomers(portal, staff, merging), mergeCustomers(portal, staff, merging)]);
  expect(await holdingsOf(db, into.id)).toEqual({
    domains: 2,
    formerDomains: 0,
    handles: 2,
    notes: 1,
    charges: 2,
    chargedCents: cents,
  });
  expect(Object.values(await holdingsOf(db, from.id))).toEqual([0, 0, 0, 0, 0, 0]);
  expect(await desk.charges()).toEqual(charges.map((charge) => ({ ...charge, customerId: into.id })));
  expect((await searchCustomers(portal, "kea cafe")).map(({ id }) => id)).toEqual([into.id]);
  const events = (await listCustomerHistory(portal, into.id, {})).rows.map(({ event }) => event);
  expect(events.filter((event) => event.startsWith("customer"))).toEqual([
    "customer.merge",
    "customer.note",
    "customer.create",
    "customer.create",
  ]);

  await expect(mergeCustomers(portal, staff, { fromId: into.id, intoId: from.id })).rejects.toThrow("just been merged");
  expect(() => mergeInput.parse({ fromId: into.id, intoId: into.id })).toThrow("two different");
  await editCustomer(portal, staff, customerEdit(into, {}, { reference: "00042" }));
  const last = await desk.customer();
  await mergeCustomers(portal, staff, { fromId: into.id, intoId: last.id });
  expect((await requireCustomer(db, from.id)).id).toBe(last.id);
  for (const reference of ["00042", "KEPT"]) expect((await findCustomerByReference(db, reference))?.id).toBe(last.id);
});

onEachProtocol((test, protocol) => {
  test("writes that were queued before a merge are recorded against the survivor", async ({ portal, desk, us }) => {
    const from = await desk.customer({ reference: "OLD" });
    const into = await desk.customer({ reference: "KEPT" });
    await desk.register("kea.nz", { customerId: from.id });
    const currentExpiry = (await desk.domain("kea.nz")).expiresAt.toISOString();
    const registration = registrationInput.parse({
      key: "a",
      name: "tui.nz",
      customerId: from.id,
      termMonths: 12,
      privacy: true,
    });
    await queue(portal, { actor: staff, key: "a", request: {} }, (draft) => planRegistration(draft, registration));
    await queue(portal, { actor: staff, key: "b", request: {} }, (draft) =>
      planRenewal(draft, { name: "kea.nz", termMonths: 12, currentExpiry }),
    );

    await mergeCustomers(portal, staff, { fromId: from.id, intoId: into.id });
    await desk.work();
    // The SRS needs a second handle for privacy, and only it holds a reference.
    const { handles, reference } = { epp: { handles: 1 }, srs: { handles: 2, reference: "KEPT" } }[protocol];
    expect(await holdingsOf(portal.db, into.id)).toMatchObject({ domains: 2, handles, charges: 3 });
    expect((await us.details("tui.nz")).registrantRef).toBe(reference);
    await sendReferences(portal, never).then(() => desk.work());
    expect((await us.details("kea.nz")).registrantRef).toBe(reference);
  });
});

test("a row that is written during a merge waits for it, and follows it", async ({ portal, desk }) => {
  const { db } = portal;
  const [from, into] = [await desk.customer(), await desk.customer()];
  let noted: Promise<void> | undefined;
  await db.$transaction(async (tx) => {
    await lockCustomer(tx, from.id);
    await tx.customer.update({ where: { id: from.id }, data: { mergedIntoId: into.id } });
    noted = addNote(portal, staff, { key: "note", customerId: from.id, text: "Rang" });
    await until(async () => {
      const waiting = await db.$queryRaw<unknown[]>`
        SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
      return waiting.length > 0;
    }, "the note to wait for the merge");
  });
  await noted;
  expect((await db.customerNote.findFirstOrThrow()).customerId).toBe(into.id);
});

test("likely duplicates are suggested, with the reason", async ({ portal, desk, clock }) => {
  const add = (name: string, email: string, phone: string) => {
    clock.pass(1);
    return desk.customer({ name, email, phone });
  };
  const { id } = await add("Kōwhai Landscaping Ltd", "a@example.com", "09 555 0100");
  await add("KOWHAI LANDSCAPING LIMITED", "A@example.com", "09 555 0101");
  await add("Kowhai Landscapping", "b@example.com", "09 555 0102");
  await add("Someone Else", "c@example.com", "+64 9 555 0100");
  await add("Rimu Landscaping Ltd", "d@example.com", "09 555 0103");

  const found = await findDuplicates(portal, await requireCustomer(portal.db, id));
  expect(found.map(({ name, shares }) => [name, shares])).toEqual([
    ["KOWHAI LANDSCAPING LIMITED", ["name", "email"]],
    ["Kowhai Landscapping", ["similarName"]],
    ["Someone Else", ["phone"]],
  ]);
  expect(await listDuplicates(portal)).toMatchObject({
    total: 1,
    pairs: [{ first: { id }, second: { shares: ["name", "email"] } }],
  });
  await mergeCustomers(portal, staff, { fromId: found[0]!.id, intoId: id });
  expect((await listDuplicates(portal)).total).toBe(0);
});
