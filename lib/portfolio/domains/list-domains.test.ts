import { expect } from "vitest";
import { test } from "@/testing/fixtures";
import { cacheDomains } from "./cache-domains";
import { domainListQuery, listDomains } from "./list-domains";

function record(name: string, days = 0) {
  const registeredAt = new Date("2027-01-01T00:00:00Z");
  const expiresAt = new Date(Date.parse("2028-01-01T00:00:00Z") + days * 86_400_000);
  const empty = { contacts: {}, nameServers: [], dsRecords: [] };
  return { name, status: "active" as const, registeredAt, expiresAt, delegated: true, ...empty };
}

test("all of 1,001 names are reached, forwards and back, under a sort that is full of ties", async ({
  portal,
  clock,
}) => {
  const names = [...Array.from({ length: 999 }, (_, index) => `kea${index}.nz`), "xn--kwhai-g9a.co.nz", "zzz.nz"];
  const { id } = await portal.db.connection.findFirstOrThrow();
  const records = names.map((name, index) => record(name, index % 3));
  await cacheDomains(portal.db, id, records, { askedAt: clock.now });
  const list = (query: object) => listDomains(portal, domainListQuery.parse(query));

  for (const order of [{}, { sort: "expires", direction: "desc" }]) {
    const pages = [await list(order)];
    while (pages.at(-1)!.next) pages.push(await list({ ...order, after: pages.at(-1)!.next }));
    expect(pages.flatMap(({ rows }) => rows.map(({ name }) => name)).sort()).toEqual(names.toSorted());
    expect(pages[0]).toMatchObject({ total: 1_001, previous: undefined });
    expect(await list({ ...order, before: pages[1]!.previous })).toEqual(pages[0]);
    expect(await list({ ...order, before: pages[5]!.previous })).toEqual(pages[4]);
  }
  for (const q of ["kowhai", "KŌWHAI", "xn--kwhai-g9a.co.nz", "https://www.kōwhai.co.nz/a"]) {
    expect((await list({ q })).rows).toMatchObject([{ unicodeName: "kōwhai.co.nz" }]);
  }
  for (const q of ["%", "k_a", "\\", "q\0'"]) expect((await list({ q })).total).toBe(0);
  expect((await list({ after: "nonsense", status: "nonsense", customer: "1" })).total).toBe(1_001);
});

test("the cache keeps the newer of two sightings", async ({ portal, desk }) => {
  const { id } = await portal.db.connection.findFirstOrThrow();
  const at = (minute: number) => new Date(Date.UTC(2027, 0, 1, 0, minute));
  const seen = (days: number, changed: number) => [{ ...record("kea.nz", days), changed: { at: at(changed) } }];
  await cacheDomains(portal.db, id, seen(2, 5), { repliedAt: at(5) });

  expect(await cacheDomains(portal.db, id, seen(1, 1), { askedAt: at(4) })).toEqual([]);
  expect(await cacheDomains(portal.db, id, seen(1, 1), { repliedAt: at(9) })).toEqual([]);
  expect(await cacheDomains(portal.db, id, seen(3, 6), { askedAt: at(7) })).toEqual(["kea.nz"]);
  expect((await desk.domain("kea.nz")).expiresAt).toEqual(record("kea.nz", 3).expiresAt);
});
