import fc from "fast-check";
import { expect, test } from "vitest";
import { readDate } from "./read-date";

test.each([
  ...["03/04/2027", "3/4/27", "3-4-2027", "03.04.2027", "2027-04-03", "2027/4/3", "20270403", "3-Apr-27"],
  ...["Saturday, 3rd April 2027", "April 3, 2027", "3/04/2027 12:00:00 a.m.", "2027-04-03 23:00", "46480", "46480.75"],
  "2027-04-02T11:30:00Z",
  "2027-04-02 11:30:00 UTC",
  ...["2027-04-03 NZDT", "03/04/2027 (UTC)", "2027-04-03Z", "2027-04-03 +13:00", "3 Apr 2027 Pacific/Auckland"],
  ...["Apr 2 2027 11:30 PM UTC", "2/4/2027 08:00 PDT", "Fri Apr 2 11:30:00 UTC 2027", "2027-04-02T08:00:00.000-0800"],
])("%s is 3 April 2027", (typed) => expect(readDate(typed)).toBe("2027-04-03"));

test.each(["04/13/2027", "31/02/2027", "2027", "soon", "3/4", "2027-04-03T99:00Z"])("%s is no date", (typed) => {
  expect(readDate(typed)).toBeUndefined();
});

test("any day reads back from its day-first form and from its serial", () => {
  const property = fc.property(fc.integer({ min: 10_957, max: 40_000 }), (days) => {
    const iso = new Date(days * 86_400_000).toISOString().slice(0, 10);
    expect([readDate(iso.split("-").reverse().join("/")), readDate(String(days + 25_569))]).toEqual([iso, iso]);
  });
  fc.assert(property, { seed: 1 });
});
