import { expect } from "vitest";
import { cacheDomains, markGone } from "@/lib/portfolio/domains/cache-domains";
import type { DomainRecord } from "@/lib/registry/model";
import { test } from "@/testing/fixtures";
import { findHostUsers, hostUsersQuery } from "./find-host-users";

test("finds, by an index, our other domains that use hosts under a domain", async ({ portal, clock }) => {
  const { db } = portal;
  const { id } = await db.connection.findFirstOrThrow();
  const using = (name: string, ...hosts: string[]): DomainRecord => ({
    name,
    status: "active",
    registeredAt: clock.now,
    expiresAt: clock.now,
    delegated: true,
    contacts: {},
    nameServers: hosts.map((host) => ({ host, addresses: [] })),
    dsRecords: [],
  });
  const records = [
    using("kea.nz", "ns1.kea.nz", "own.kea.nz"),
    using("tui.nz", "ns1.kea.nz", "a.b.kea.nz"),
    using("ruru.nz", "ns1.kea.nz", "ns1.tui.nz"),
    using("gone.nz", "ns1.kea.nz"),
    using("weka.nz", "ns1.notkea.nz", "kea.nz.example.net"),
    using("bare.nz"),
    ...Array.from({ length: 2_000 }, (_, at) => using(`other-${at}.nz`, `ns.host-${at}.net`)),
  ];
  await cacheDomains(db, id, records, { askedAt: clock.now });
  await markGone(db, "gone.nz", "transferredOut", { observedAt: clock.now });
  const [ruru, tui] = ["ruru.nz", "tui.nz"].map((name) => ({ name, unicodeName: name }));

  expect(await findHostUsers(db, ["kea.nz"], 1)).toEqual([
    { host: "a.b.kea.nz", parent: "kea.nz", count: 1, domains: [tui] },
    { host: "ns1.kea.nz", parent: "kea.nz", count: 2, domains: [ruru] },
  ]);
  expect(await findHostUsers(db, ["kea.nz", "tui.nz"])).toEqual([
    { host: "ns1.kea.nz", parent: "kea.nz", count: 1, domains: [ruru] },
    { host: "ns1.tui.nz", parent: "tui.nz", count: 1, domains: [ruru] },
  ]);
  await db.$executeRaw`ANALYZE "Domain"`;
  const plan = await db.$queryRaw`EXPLAIN ${hostUsersQuery(["kea.nz"])}`;
  expect(JSON.stringify(plan)).toContain("Domain_names_above");
});
