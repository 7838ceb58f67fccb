import { expect, test } from "vitest";
import { placeErrors, valueAt, withValueAt } from "./dotted-paths";

test("changing one path leaves the rest, and the original, alone", () => {
  const values = { name: "kea.nz", nameServers: [{ host: "a" }, { host: "b" }] };
  const changed = withValueAt(values, "nameServers.1.host", "c");
  expect(changed).toEqual({ name: "kea.nz", nameServers: [{ host: "a" }, { host: "c" }] });
  expect(valueAt(values, "nameServers.1.host")).toBe("b");
  expect(valueAt(values, "contacts.admin.name")).toBeUndefined();
});

test("an error with no field of its own goes to the nearest one, or to the form", () => {
  const errors = { "nameServers.0.addresses.1": "Bad address", "nameServers.10.host": "Bad host", name: "Taken" };
  expect(placeErrors(errors, ["nameServers", "nameServers.0.addresses", "nameServers.1"])).toEqual({
    "nameServers.0.addresses": "Bad address",
    nameServers: "Bad host",
    "": "Taken",
  });
});
