import { expect, test } from "vitest";
import { CODE, HOSTS, startEppSandbox } from "@/testing/epp-registrar";

const glue = [{ address: "192.0.2.1", version: "v4" }] as const;

test("a .nz host is its domain's registrar's alone, keeps its glue, and moves with the domain", async (context) => {
  const { sandbox, us, rival } = await startEppSandbox(context);
  await us.ok(us.creation("kea.nz"));
  for (const name of ["ns1.kea.nz", "ns2.kea.nz"]) await us.ok({ type: "host:create", name, addresses: glue });
  expect(await us.info("kea.nz")).toMatchObject({ nameServers: HOSTS, childHosts: ["ns1.kea.nz", "ns2.kea.nz"] });

  const name = "ns1.kea.nz";
  const more = { type: "host:update", name, add: { addresses: [{ address: "2001:db8::1", version: "v6" }] } } as const;
  expect(await us.verdict({ type: "host:update", name, remove: { addresses: glue } })).toMatch(/^2003/);
  expect(await rival.verdict(more)).toMatch(/^2201/);
  expect(await rival.verdict({ type: "host:delete", name })).toMatch(/^2201/);

  await sandbox.advance(5);
  await rival.ok({ type: "domain:transfer", operation: "request", name: "kea.nz", authCode: CODE });
  expect(await us.verdict(more)).toMatch(/^2201/);
  await rival.ok(more);
});
