import fc from "fast-check";
import { expect, test } from "vitest";
import { addMonths, nzDate, startOfNzDate } from "./calendar";
import { spellDateAndTime } from "./spell-date";

test("months keep the New Zealand time of day, and stop at a month's end", () => {
  expect(addMonths(new Date("2027-03-10T12:00:00+13:00"), 1)).toEqual(new Date("2027-04-10T12:00:00+12:00"));
  expect(addMonths(new Date("2028-01-31T00:30:00+13:00"), 1)).toEqual(new Date("2028-02-29T00:30:00+13:00"));
  expect(spellDateAndTime(new Date("2027-03-14T11:30:00Z"))).toMatch(/^15 March 2027 at 12:30\sam$/);
});

test("every instant falls within its New Zealand date", () => {
  const instants = fc.date({ min: new Date("2000-01-01"), max: new Date("2060-01-01"), noInvalidDate: true });
  fc.assert(
    fc.property(instants, (instant) => {
      const start = startOfNzDate(nzDate(instant));
      expect(nzDate(start)).toBe(nzDate(instant));
      expect(nzDate(new Date(start.getTime() - 1)) < nzDate(instant)).toBe(true);
      expect(start <= instant).toBe(true);
    }),
    { seed: 1 },
  );
});
