import { expect } from "vitest";
import { audit } from "@/lib/platform/audit";
import { staff, test } from "@/testing/fixtures";
import { listAuditChoices } from "./list-audit-choices";
import { auditListQuery, listAuditEntries } from "./list-audit-entries";

test("the log is searched, filtered by New Zealand dates, and paged", async ({ portal, desk, clock }) => {
  const list = (query: object) => listAuditEntries(portal, auditListQuery.parse(query));
  const summaries = async (query: object) => (await list(query)).rows.map(({ summary }) => summary);
  await desk.register("whānau.māori.nz");
  const mere = { actor: { id: null, name: "Mere" }, subject: "domain:xn--kwhai-g9a.nz", event: "domain.update" };
  await audit(
    portal.db,
    { ...mere, at: new Date("2027-01-31T10:59:59Z"), summary: "January", event: "domain.update.refused" },
    {
      ...mere,
      at: new Date("2027-01-31T11:00:00Z"),
      summary: "February",
      changes: [{ field: "Email", before: "old@example.com", after: null }],
    },
  );

  for (const q of ["whanau", "whānau.māori.nz", "xn--whnau-gwa", "https://whānau.maori.nz/"]) {
    const { rows } = await list({ q, kind: "domain.register" });
    expect(
      rows.map(({ about }) => about),
      q,
    ).toEqual([{ label: "whānau.maori.nz", path: "/domains/xn--whnau-gwa.maori.nz" }]);
  }
  expect(await summaries({ q: "kowhai" })).toEqual(["February", "January"]);
  expect(await summaries({ q: "old@example" })).toEqual(["February"]);
  expect(await summaries({ q: "%" })).toEqual([]);
  expect(await summaries({ who: "Mere", from: "2027-02-01" })).toEqual(["February"]);
  expect(await summaries({ subject: mere.subject, to: "2027-01-31" })).toEqual(["January"]);
  expect(await summaries({ kind: "refused", from: "31 February", after: "?" })).toEqual(["January"]);
  expect((await list({ kind: "customer" })).rows[0]!.about.label).toBe("Tāne Whārangi");
  expect(await listAuditChoices(portal)).toEqual({
    people: expect.arrayContaining(["Mere", staff.name]),
    events: expect.arrayContaining(["customer.create", "domain.update.refused"]),
  });

  const entry = (summary: string) => ({ ...mere, at: clock.now, event: "price.try", summary });
  await audit(portal.db, ...Array.from({ length: 60 }, (_, at) => entry(String(at))));
  const first = await list({ kind: "price.try" });
  await audit(portal.db, entry("added between pages"));
  expect(await summaries({ kind: "price.try", after: first.next })).toEqual([..."9876543210"]);
});

test("an entry cannot be changed or removed, even in SQL", async ({ portal: { db }, desk }) => {
  await desk.customer();
  const before = await db.auditEntry.findMany();
  expect(before).not.toEqual([]);
  await expect(db.auditEntry.updateMany({ data: { actorName: "Nobody" } })).rejects.toThrow("append-only");
  await expect(db.auditEntry.deleteMany()).rejects.toThrow("append-only");
  await expect(db.$executeRaw`TRUNCATE "AuditEntry"`).rejects.toThrow("append-only");
  expect(await db.auditEntry.findMany()).toEqual(before);
});
