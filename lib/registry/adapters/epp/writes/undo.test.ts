import { expect } from "vitest";
import { consume } from "@/lib/platform/events/consume";
import { readBacks } from "@/lib/portfolio/domains/read-back";
import { edit } from "@/testing/domain-edits";
import { goBetween } from "@/testing/epp-go-between";
import { replyXml } from "@/testing/epp-peer";
import { test } from "@/testing/fixtures";

const name = "kea.nz";
const server = (label: string, last: number) => ({ host: `${label}.${name}`, addresses: [`192.0.2.${last}`] });
const before = [server("ns1", 7), server("ns2", 8)];
const after = [server("ns1", 99), server("ns2", 8), server("ns3", 9)];

test("glue is not touched by an edit that names a host which the registry refuses", async ({ desk, us, logged }) => {
  await desk.register(name, { nameServers: before });
  const nameServers = [...after, { host: "ns1.nobody-holds-this.nz", addresses: [] }];
  expect(await edit(desk, name, { nameServers })).toMatchObject({
    state: "refused",
    fault: { message: expect.stringContaining("ns1.nobody-holds-this.nz could not be added") },
  });
  expect((await us.details(name)).nameServers).toEqual(before);
  expect(logged.filter((line) => line.includes('"type":"host:update"'))).toEqual([]);
});

test("a refusal undoes the steps of an earlier try, whose reply was lost", async ({ desk, us, portal, sandbox }) => {
  await desk.register(name, { nameServers: before });
  await edit(desk, name, { clientLocks: ["update"] });
  const between = await goBetween(portal, sandbox);
  between.on(/<domain:hostObj>/, ({ id }) => replyXml(2306, id));
  await sandbox.control("PUT", "/faults", { loseReply: true, afterWrites: 2, once: true });

  const operation = await edit(desk, name, { nameServers: after, clientLocks: [] });
  expect(operation.state).toBe("unknown");
  expect(await us.details(name)).toMatchObject({ nameServers: after.slice(0, 2), clientLocks: [] });
  await desk.work();
  await consume(portal, readBacks);

  expect(await desk.operation(operation)).toMatchObject({ state: "refused", fault: { id: "EPP_2306" } });
  const asBefore = { nameServers: before, clientLocks: ["update"] };
  expect([await us.details(name), await desk.domain(name)]).toMatchObject([asBefore, asBefore]);
  expect((await sandbox.epp.registrar.send({ type: "host:info", name: "ns3.kea.nz" })).response.code).toBe(2303);
});

test("what cannot be undone is named, and shown", async ({ desk, portal, sandbox }) => {
  await desk.register(name, { nameServers: before });
  const between = await goBetween(portal, sandbox);
  between.on(/<domain:update|<host:delete|<host:add>\s*<host:addr[^>]*>192\.0\.2\.7</, ({ id }) => replyXml(2306, id));

  expect(await edit(desk, name, { nameServers: after })).toMatchObject({
    state: "refused",
    fault: {
      id: "PARTLY_DONE",
      message: expect.stringMatching(/(?=.*ns3.kea.nz was made).*ns1.kea.nz now has 192.0.2.99, in place of 192.0.2.7/),
    },
  });
  await consume(portal, readBacks);
  expect((await desk.domain(name)).nameServers).toEqual(after.slice(0, 2));
});
