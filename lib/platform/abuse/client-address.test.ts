import { expect, test } from "vitest";
import { readConfig } from "@/lib/platform/config";
import { findClientAddress, networkOf } from "./client-address";

const { trustedProxies } = readConfig({ REHITA_TRUSTED_PROXIES: "127.0.0.1, 10.0.0.0/8 fd00::/8" });

test.for([
  ["a stranger's header is ignored", "192.0.2.1", "198.51.100.7", "192.0.2.1"],
  ["a named proxy is believed", "127.0.0.1", "198.51.100.7", "198.51.100.7"],
  ["what the caller wrote ahead of it is not", "127.0.0.1", "203.0.113.9, 198.51.100.7", "198.51.100.7"],
  ["a chain of named proxies is followed", "::ffff:127.0.0.1", "203.0.113.9, 198.51.100.7, 10.1.2.3", "198.51.100.7"],
  ["a port is dropped", "fd00::1", "[2001:DB8:0::5]:4711", "2001:db8::5"],
  ["an IPv4 port too", "10.0.0.1", "198.51.100.7:4711", "198.51.100.7"],
  ["nonsense leaves the proxy", "127.0.0.1", "198.51.100.7, unknown", "127.0.0.1"],
  ["no header leaves the proxy", "127.0.0.1", "", "127.0.0.1"],
])("%s", ([, socket, forwardedFor, client]) => {
  expect(findClientAddress(socket!, forwardedFor!, trustedProxies)).toBe(client);
});

test("with no proxy named, even loopback is not believed", () => {
  expect(findClientAddress("127.0.0.1", "198.51.100.7", readConfig({}).trustedProxies)).toBe("127.0.0.1");
});

test("a proxy must be named by its address", () => {
  expect(() => readConfig({ REHITA_TRUSTED_PROXIES: "proxy.example" })).toThrow(/REHITA_TRUSTED_PROXIES must be IP/);
});

test("IPv6 is counted by /64, and IPv4 by address", () => {
  expect(networkOf("2001:db8:1:2:aaaa::1")).toBe("2001:db8:1:2::/64");
  expect(networkOf("2001:DB8:1:2:ffff:1:2:3")).toBe("2001:db8:1:2::/64");
  expect(networkOf("2001:db8:1:3::1")).toBe("2001:db8:1:3::/64");
  expect(networkOf("::ffff:192.0.2.1")).toBe("192.0.2.1");
});
