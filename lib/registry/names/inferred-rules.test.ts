import { expect } from "vitest";
import { editConnection } from "@/lib/portfolio/connections/edit-connection";
import { checkNames } from "@/lib/portfolio/domains/check-names";
import { readEvidence } from "@/lib/registry/operations/evidence";
import { overridePolicy } from "@/lib/registry/zones/override-policy";
import { connectSandbox } from "@/lib/runtime/sandbox/connect-sandbox";
import { openShop } from "@/testing/api";
import { hosts } from "@/testing/domain-edits";
import { staff, twoZoneTest as test } from "@/testing/fixtures";

const ds = (algorithm: number) => ({ keyTag: algorithm, algorithm, digestType: 4, digest: "AB".repeat(48) });

test("an inferred rule warns and lets the registry decide, until an admin settles it", async ({ portal, desk }) => {
  const nameServers = hosts("ns1.example.net", "ns2.example.net");
  await desk.register("kea.nz", { nameServers });
  await desk.register("kea.example", { nameServers });
  const shop = await openShop(portal);
  const patch = async (changes: object, name = "kea.nz") =>
    (await shop.send("PATCH", `/domains/${name}`, changes)).body;

  const dsRecords = [ds(14), ds(15), ds(16)];
  expect(await patch({ dsRecords })).toMatchObject({
    state: "done",
    warnings: [expect.stringContaining("algorithm 14 or 15 or 16"), expect.stringContaining("digest type 4")],
  });
  const eleven = hosts(...Array.from({ length: 11 }, (_, at) => `ns${at}.example.net`));
  expect(await patch({ nameServers: eleven })).toMatchObject({
    state: "refused",
    error: { code: "EPP_2306" },
    warnings: [expect.stringContaining("no more than 10 name servers")],
  });
  expect(await desk.domain("kea.nz")).toMatchObject({ dsRecords, nameServers });
  expect(await checkNames(portal, ["gov.nz"])).toMatchObject([
    { status: "barred", reason: "The registry says: Reserved." },
  ]);

  // These were stated by InternetNZ, published by the registry, and given by an admin.
  expect((await patch({ nameServers: nameServers.slice(1) })).detail).toContain("at least 2 name servers");
  expect((await patch({ dsRecords: [ds(16)] }, "kea.example")).detail).toContain("not 16");
  await overridePolicy(portal, staff, { zone: "nz", typed: { ds_algorithms: "13" } });
  expect((await patch({ dsRecords: [ds(14)] })).detail).toContain("takes algorithms 13, not 14");
});

test("a new connection names the IDN table Latn, and an old one keeps its own", async ({ portal, desk }) => {
  const { db } = portal;
  const tableSent = async (name: string) => {
    const { id, state } = await desk.register(name);
    expect(state).toBe("done");
    const exchanges = await readEvidence(portal, id);
    return /table>(\w+)</.exec(JSON.stringify(exchanges))?.[1];
  };
  expect(await tableSent("kōwhai.nz")).toBe("Latn");

  await db.$executeRaw`UPDATE "Connection" SET settings = settings - 'idnTable'`;
  await connectSandbox(portal, ["nz"]);
  const { id: connectionId, revision } = await db.connection.findFirstOrThrow();
  await editConnection(portal, staff, { connectionId, revision, values: { idnTable: "" }, requestsPerSecond: 999 });
  expect(await tableSent("kākā.nz")).toBe("mi");
});
