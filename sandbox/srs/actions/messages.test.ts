import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { withConnection } from "@/lib/platform/postgres/connect";
import { readPublicKeys, storedXml, toTimestamp, verifyDetached } from "@/lib/registry/protocols/srs";
import { person, START, test } from "@/testing/sandbox-registrar";

const create = {
  Action: "DomainCreate",
  ActionId: "a1",
  DomainName: "kea.nz",
  Term: 1,
  RegistrantContact: person,
} as const;

test("the same action under a used id gets the first answer, and another gets an error", async ({
  us,
  rival,
  sandbox,
}) => {
  const [, first] = await us.client.batch([{ Action: "Whois", DomainName: "kea.nz" }, create]);
  await sandbox.advance(1);
  expect(await us.client.send(create)).toEqual(first);
  await expect(us.create("tui.nz", { ActionId: "a1" })).rejects.toThrow("ACTION_ID_ALREADY_USED | a1");
  expect(await us.client.send(create)).toEqual(first);
  expect(await us.charges()).toHaveLength(1);
  expect((await rival.create("tui.nz", { ActionId: "a1" })).Status).toBe("Active");
});

test("requests that race are charged once", async ({ us }) => {
  await us.create("kea.nz");
  const renew = () => us.update("kea.nz", { ActionId: "renew", Renew: true, Term: 12 });
  const answers = await Promise.all([renew(), renew(), renew()]);
  expect(answers.map(({ BilledUntil }) => BilledUntil?.Year)).toEqual(["2029", "2029", "2029"]);
  expect(await us.charges()).toHaveLength(2);
});

test("each write's answer can be looked up, refusals too, but only by its registrar", async ({
  us,
  rival,
  sandbox,
}) => {
  const request = await us.client.prepare([create, { ...create, ActionId: "a2", DomainName: "kea.com" }]);
  const { results, exchange } = await us.client.post(request);
  expect(results.map(({ ok }) => ok)).toEqual([true, false]);

  for (const [index, ActionId] of ["a1", "a2"].entries()) {
    const found = await us.send("GetMessages", { ActionId, OriginatingRegistrarId: "90" });
    expect(found.Response).toEqual([results[index].response]);
  }
  const { RawRequest, RawResponse } = await us.send("ActionDetailsQry", { ActionId: "a2" });
  expect(RawRequest!.XML).toMatch(/^%3cNZSRSRequest\+/);
  expect(storedXml(RawResponse!)).toBe(exchange.reply.xml);
  const keys = await readPublicKeys(readFileSync(`${sandbox.folder}/registrar.public.asc`));
  await verifyDetached(Buffer.from(storedXml(RawRequest!)), RawRequest!.Signature, keys);

  expect((await us.send("GetMessages", { ActionId: "never" })).Rows).toBe(0);
  expect((await us.send("ActionDetailsQry", { ActionId: "never" })).RawRequest).toBeUndefined();
  const ours = { ActionId: "a1", OriginatingRegistrarId: "90" };
  expect((await rival.send("GetMessages", ours)).Rows).toBe(0);
  expect((await rival.send("ActionDetailsQry", ours)).RawRequest).toBeUndefined();
  await expect(rival.send("GetMessages", { ...ours, RecipientRegistrarId: "90" })).rejects.toThrow("PERMISSION_DENIED");
});

test("the queue is filtered, counted down and acknowledged", async ({ us, registry, sandbox }) => {
  await us.create("kea.nz", { ActionId: "create" });
  await sandbox.advance(1);
  await us.update("kea.nz", { ActionId: "hold", Delegate: false, AuditText: "Unpaid" });
  await registry.update("kea.nz", { ActionId: "lock", Lock: true });
  const ids = async (filter: object) =>
    (await us.send("GetMessages", { QueueMode: true, ...filter })).Message.map(({ Response }) => Response.TransId);
  const [others, generated] = [{ Type: "third-party" }, { Type: "server-generated-data" }];

  expect(await ids({})).toEqual(["create", "hold", "lock"]);
  expect(await ids({ TypeFilter: [others, generated] })).toEqual(["create", "lock"]);
  expect(await ids({ OriginatingRegistrarId: "OTHERS" })).toEqual(["lock"]);
  expect(await ids({ OriginatingRegistrarId: "OTHERS", TypeFilter: [generated] })).toEqual([]);
  expect(await ids({ AuditTextFilter: "unpaid" })).toEqual(["hold"]);
  expect(await ids({ TransDateRange: { To: toTimestamp(START) } })).toEqual(["create"]);
  expect(await us.send("GetMessages", { QueueMode: true, MaxResults: 2 })).toMatchObject({
    MoreRowsAvailable: true,
    Message: [{ Remaining: 2 }, { Remaining: 1 }],
  });
  expect((await us.send("GetMessages", { QueueMode: true, CountResults: true })).Count).toBe(3);

  const lock = { OriginatingRegistrarId: "1", TransId: "lock" };
  expect((await us.send("AckMessage", lock)).AckResponse).toEqual(lock);
  await expect(us.send("AckMessage", lock)).rejects.toThrow("ALREADY_ACKED_MESSAGE");
  await expect(us.send("AckMessage", { ...lock, TransId: "hold" })).rejects.toThrow("MESSAGE_DOES_NOT_EXIST");
  expect(await ids({})).toEqual(["create", "hold"]);
  await us.send("ResetMsgQ");
  expect(await ids({})).toEqual([]);
  expect((await us.send("GetMessages", { ActionId: "lock" })).Response).toHaveLength(1);
});

test("the database holds no UDAI in the clear", async ({ us, rival, sandbox }) => {
  const created = await rival.create("kea.nz");
  await sandbox.advance(5);
  const transferred = await us.update("kea.nz", { UDAI: created.UDAI });
  const taken = await sandbox.control("POST", "/rival/take", { name: "kea.nz" });

  const everything = await withConnection(sandbox.databaseUrl, async (client) => {
    const { rows } = await client.query("SELECT schema_to_xml('public', true, false, '')::text AS dump");
    return rows[0].dump;
  });
  expect(everything).toContain("kea.nz");
  for (const udai of [created.UDAI, transferred.UDAI, taken.udai]) {
    expect(udai).toHaveLength(8);
    expect(everything).not.toContain(udai);
  }
});
