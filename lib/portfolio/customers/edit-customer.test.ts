import { expect } from "vitest";
import { customerListQuery, listCustomers } from "@/lib/accounts/customers/list-customers";
import { addNote, listNotes, noteInput, removeNote } from "@/lib/accounts/customers/notes";
import { requireCustomer } from "@/lib/accounts/customers/require-customer";
import { getCustomerSummary } from "@/lib/accounts/customers/search-customers";
import { listAuditEntries } from "@/lib/office/audit/list-audit-entries";
import { cacheDomains } from "@/lib/portfolio/domains/cache-domains";
import { customerEdit } from "@/testing/edits";
import { never, onEachProtocol, srsTest, staff, test } from "@/testing/fixtures";
import { editCustomer } from "./edit-customer";
import { describeCustomer } from "./get-customer";
import { referenceProgress, sendReferences } from "./send-references";

test("an edit warns of an earlier one, and then changes only its own fields", async ({ portal, desk }) => {
  const opened = await desk.customer();
  const first = customerEdit(opened, { email: "new@example.com", address: { city: "Kaitaia" } });
  await editCustomer(portal, { id: null, name: "Mere" }, first);
  await editCustomer(portal, { id: null, name: "Mere" }, first);

  const typed = { address: { line1: "2 Example Road" } };
  await expect(editCustomer(portal, staff, customerEdit(opened, typed))).rejects.toMatchObject({
    field: "anyway",
    message: "Mere changed this after you opened it. Email is now “new@example.com”. Town or city is now “Kaitaia”.",
  });
  await editCustomer(portal, staff, customerEdit(opened, typed, { anyway: true }));
  expect(await getCustomerSummary(portal, opened.id)).toMatchObject({
    email: "new@example.com",
    address: { line1: "2 Example Road", city: "Kaitaia", postcode: "0110" },
  });
  const { rows } = await listAuditEntries(portal, { kind: "customer.update" });
  expect(rows.map(({ changes }) => changes.length)).toEqual([1, 2]);
  expect(rows[0]!.changes).toEqual([{ field: "Street address", before: "1 Example Road", after: "2 Example Road" }]);

  expect(() => customerEdit(opened, { address: { postcode: "110" } })).toThrow("leading zero");
  expect(() => customerEdit(opened, { name: " " })).toThrow("Enter a name");
  await desk.customer({ name: "Āwhina Trust", reference: "00042" });
  const taken = customerEdit(opened, {}, { reference: "00042", anyway: true });
  await expect(editCustomer(portal, staff, taken)).rejects.toThrow("Āwhina Trust has the reference 00042");
  const list = await listCustomers(portal, customerListQuery.parse({}));
  expect(list.rows.map(({ name }) => name)).toEqual(["Āwhina Trust", "Tāne Whārangi"]);
});

onEachProtocol((test) => {
  test("matching handles follow an edit when asked, and keep their privacy", async ({ portal, desk, us }) => {
    const customer = await desk.customer();
    await desk.register("kea.nz", { customerId: customer.id, privacy: true });
    const { matching } = await describeCustomer(portal, await requireCustomer(portal.db, customer.id));
    expect(matching.use).toMatchObject({ domains: 1, registrant: 1, examples: ["kea.nz"] });

    const edit = customerEdit(customer, { email: "new@example.com" }, { handleIds: matching.handleIds });
    expect((await editCustomer(portal, staff, edit)).operations).toMatchObject([{ state: "done" }]);
    expect((await us.details("kea.nz")).contacts.registrant?.email).toBe("new@example.com");
    expect(await us.isPrivate("kea.nz")).toBe(true);

    const again = customerEdit((await getCustomerSummary(portal, customer.id))!, { email: "ours@example.com" });
    expect((await editCustomer(portal, staff, again)).operations).toEqual([]);
    expect((await us.details("kea.nz")).contacts.registrant?.email).toBe("new@example.com");
  });
});

srsTest(
  "a new reference reaches each domain, a locked or cancelled one when it can",
  async ({ portal, desk, us, sandbox }) => {
    const customer = await desk.customer({ reference: "OLD" });
    const names = ["kea.nz", "locked.nz", "cancelled.nz"];
    for (const name of names) await desk.register(name, { customerId: customer.id });
    await desk.advance(6);
    await us.cancel("cancelled.nz");
    await sandbox.control("POST", "/registry/lock", { name: "locked.nz", locked: true });
    await desk.advance(1);
    const refresh = async () => {
      const { connectionId } = await desk.domain("kea.nz");
      const records = await (await portal.registries.get(connectionId)).readDomains(names);
      await cacheDomains(portal.db, connectionId, [...records.values()], { askedAt: portal.clock.real() });
    };
    const send = async () => {
      await sendReferences(portal, never);
      await desk.work();
      return Promise.all(names.map(async (name) => (await us.details(name)).registrantRef));
    };
    await refresh();

    expect((await editCustomer(portal, staff, customerEdit(customer, {}, { reference: "00042" }))).references).toBe(3);
    expect(await send()).toEqual(["00042", "OLD", "OLD"]);
    expect(await referenceProgress(portal.db, customer.id)).toEqual({ sending: 0, waiting: 2, refused: 0 });

    await us.restore("cancelled.nz");
    await sandbox.control("POST", "/registry/lock", { name: "locked.nz", locked: false });
    await refresh();
    expect(await send()).toEqual(["00042", "00042", "00042"]);
    await send();
    expect(await portal.db.referenceDue.count()).toBe(0);
  },
);

srsTest(
  "a reference that the registry refuses is not sent again until the next day",
  async ({ portal, desk, sandbox, clock }) => {
    const customer = await desk.customer();
    await desk.register("kea.nz", { customerId: customer.id });
    await sandbox.control("POST", "/registry/lock", { name: "kea.nz", locked: true });
    await editCustomer(portal, staff, customerEdit(customer, {}, { reference: "NEW" }));
    for (let round = 0; round < 2; round++) await sendReferences(portal, never).then(() => desk.work());
    expect(await portal.db.operation.count({ where: { state: "refused" } })).toBe(1);
    expect(await referenceProgress(portal.db, customer.id)).toMatchObject({ refused: 1 });

    await sandbox.control("POST", "/registry/lock", { name: "kea.nz", locked: false });
    clock.pass(86_400);
    await sendReferences(portal, never).then(() => desk.work());
    expect((await desk.domain("kea.nz")).registrantRef).toBe("NEW");
  },
);

srsTest(
  "a large customer's references are queued once each, in the background, across a stop",
  async ({ portal, desk }) => {
    const customer = await desk.customer();
    await desk.register("kea.nz", { customerId: customer.id });
    await portal.db.$executeRaw`
    INSERT INTO "Domain" SELECT (jsonb_populate_record(d, jsonb_build_object('id', gen_random_uuid(), 'name', n || '.nz'))).*
    FROM "Domain" d, generate_series(1, 249) n`;
    await editCustomer(portal, staff, customerEdit(customer, {}, { reference: "NEW" }));
    const queued = () => portal.db.operation.count({ where: { state: "queued", background: true } });

    await sendReferences(portal, AbortSignal.abort());
    expect(await queued()).toBe(0);
    await sendReferences(portal, never);
    expect(await queued()).toBe(250);
    await sendReferences(portal, never);
    expect(await queued()).toBe(250);
  },
);

test("a note keeps its lines, its author and its time, and is saved once", async ({ portal, desk, clock }) => {
  const { id } = await desk.customer();
  const note = noteInput.parse({ key: "k", customerId: id, text: " Rang about <b>kōwhai</b>.\r\nCall back. " });
  await Promise.all([addNote(portal, staff, note), addNote(portal, staff, note)]);
  const { rows } = await listNotes(portal, id, {});
  expect(rows).toMatchObject([
    { text: "Rang about <b>kōwhai</b>.\nCall back.", authorName: staff.name, createdAt: clock.now },
  ]);
  expect(() => noteInput.parse({ ...note, text: "x".repeat(5_001) })).toThrow("5,000");

  await removeNote(portal, staff, { noteId: rows[0]!.id });
  expect((await listNotes(portal, id, {})).total).toBe(0);
  expect((await listAuditEntries(portal, { kind: "customer.note" })).total).toBe(2);
});
