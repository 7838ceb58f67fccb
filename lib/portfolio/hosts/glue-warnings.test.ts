import { expect, test } from "vitest";
import { addressWarnings } from "./glue-warnings";

test.for([
  ["a loopback address", ["127.0.0.1", "127.9.9.9", "::1"]],
  ["a private address", ["10.0.0.1", "172.31.255.255", "192.168.1.1", "100.64.0.1", "fd00::1"]],
  ["a link-local address", ["169.254.1.1", "fe80::1"]],
  ["a multicast address", ["224.0.0.251", "ff02::1"]],
  ["an unspecified address", ["0.0.0.0", "::"]],
  ["an address kept for documentation", ["192.0.2.53", "198.51.100.1", "203.0.113.9", "2001:db8::53", "3fff::1"]],
  ["a reserved address", ["240.0.0.1", "198.18.0.1"]],
] as const)("warns of %s", ([what, addresses]) => {
  expect(addressWarnings([...addresses])).toEqual(
    addresses.map((address) => `${address} is ${what}, so the internet cannot reach a name server there.`),
  );
});

test("says nothing of a public address or a half-typed one, and warns once of each", () => {
  expect(addressWarnings(["202.46.190.130", "172.32.0.1", "2001:dce:2000:2::130", "", "127.0", "10", "x"])).toEqual([]);
  expect(addressWarnings([" [0:0:0:0:0:0:0:1] ", "::1"])).toEqual([expect.stringMatching(/^::1 is a loopback/)]);
});
