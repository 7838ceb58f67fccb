import fc from "fast-check";
import { expect, test } from "vitest";
import { fromTimestamp, toTimestamp } from "./timestamps";

const noon = { Year: "2020", Month: "1", Day: "02", Hour: "12", Minute: "0" };

test("any second survives, the repeated hour of April included", () => {
  const seconds = fc.oneof(fc.integer({ min: 0, max: 4e9 }), fc.integer({ min: 1586005200, max: 1586012400 }));
  fc.assert(
    fc.property(seconds, (second) => fromTimestamp(toTimestamp(new Date(second * 1000))).getTime() === second * 1000),
    { seed: 3, numRuns: 300 },
  );
});

test("is written in New Zealand time", () => {
  expect(toTimestamp(new Date("2020-12-31T11:05:06.9Z"))).toEqual({
    Year: "2021",
    Month: "1",
    Day: "1",
    Hour: "00",
    Minute: "05",
    Second: "06",
    TimeZoneOffset: "+13:00",
  });
  expect(toTimestamp(new Date("2020-07-01Z")).TimeZoneOffset).toBe("+12:00");
});

test.each([
  ["+13:00", "2020-01-01T23:00Z"],
  ["+1300", "2020-01-01T23:00Z"],
  ["+13", "2020-01-01T23:00Z"],
  [" 13:00", "2020-01-01T23:00Z"],
  [undefined, "2020-01-01T23:00Z"],
  ["-05:30", "2020-01-02T17:30Z"],
])("reads the offset %j", (TimeZoneOffset, instant) => {
  expect(fromTimestamp({ ...noon, TimeZoneOffset })).toEqual(new Date(instant));
});

test.each([
  { Day: "32" },
  { Month: "13" },
  { Hour: "24" },
  { Minute: "60" },
  { Year: "20" },
  { Day: "" },
  { TimeZoneOffset: "13:00" },
])("refuses %j", (fault) => expect(() => fromTimestamp({ ...noon, ...fault })).toThrow(RangeError));
