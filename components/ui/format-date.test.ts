import { expect, test } from "vitest";
import { daysBetween, formatDate, formatDateTime } from "./format-date";

test("an instant is shown as New Zealand saw it", () => {
  expect(formatDateTime("2027-03-14T11:30:00Z")).toBe("15 Mar 2027, 00:30 NZDT");
  expect(formatDateTime("2027-07-01T11:30:00Z")).toBe("1 Jul 2027, 23:30 NZST");
  expect(formatDate(new Date("2027-08-31T12:00:00Z"))).toBe("1 Sep 2027");
});

test("days are counted by the New Zealand calendar, across daylight saving", () => {
  expect(daysBetween("2027-03-14T10:59:00Z", "2027-03-14T11:01:00Z")).toBe(1);
  expect(daysBetween("2027-04-03T11:00:00Z", "2027-04-04T11:59:00Z")).toBe(0);
  expect(daysBetween("2027-04-10T00:00:00Z", "2027-03-31T00:00:00Z")).toBe(-10);
});
