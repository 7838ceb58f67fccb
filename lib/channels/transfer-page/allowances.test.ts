import { expect } from "vitest";
import { awaitPublicShare } from "@/lib/platform/abuse/public-share";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { srsTest, test } from "@/testing/transfer-visitor";
import { spendMailedCode, spendNewDraft, spendUdaiCheck } from "./allowances";

const name = "hoiho.co.nz";
const wrongCode = "abcdefghABCDEFG1";
const tooMany = /Too many attempts/;

// Only the SRS tests a code without moving the domain.
srsTest("strangers who guess at a domain stop each other, and not its holder", async ({ visit, atRival }) => {
  const [pair] = await atRival(name);
  const guess = async (address: string) => (await visit(address).enter([name, "abcdefgh"]))["udai.0"];
  for (let network = 1; network <= 4; network++) {
    for (let host = 1; host <= 5; host++) expect(await guess(`2001:db8:0:${network}::${host}`)).toMatch(/is wrong/);
  }
  expect(await guess("2001:db8:0:1::99")).toMatch(/Try again in 15 minutes/);
  for (const answer of [/is wrong/, /is wrong/, tooMany]) expect(await guess("198.51.100.1")).toMatch(answer);

  const holder = visit("192.0.2.1");
  expect(await holder.enter(pair!)).toEqual({});
  expect(holder.path).toBe("/transfer/details");
});

test("one address has only so many checks and drafts, in every process", async ({ portal, databaseUrl, visit }) => {
  const second = openPortal({ config: portal.config, databaseUrl, log: portal.log });
  for (let at = 0; at < 60; at++) {
    await spendUdaiCheck(second, "192.0.2.1", `name${at}.nz`);
    await spendNewDraft(second, "192.0.2.2");
  }
  await closePortal(second);

  expect((await visit("192.0.2.1").enter([name, wrongCode]))["udai.0"]).toMatch(tooMany);
  const drafter = visit("192.0.2.2");
  await drafter.enter([name, wrongCode]);
  expect(drafter).toMatchObject({ path: "/transfer?limited", token: undefined });
  expect((await visit("192.0.2.3").enter([name, wrongCode]))["name.0"]).toMatch(/not registered/);
});

test("mailed codes are limited by address, email and UDAI, and the holder still gets one", async ({
  portal,
  visit,
  atRival,
}) => {
  const pairs = await atRival(name);
  for (const address of ["198.51.100.1", "198.51.100.2"]) {
    const stranger = visit(address);
    await stranger.reachCode(pairs);
    for (let more = 0; more < 4; more++) expect(await stranger.post({ stage: "code", again: "" })).toEqual({});
    expect((await stranger.post({ stage: "code", again: "" }))[""]).toMatch(tooMany);
  }
  expect(await portal.db.outboxCall.count()).toBe(10);
  await expect(visit("198.51.100.3").reachCode(pairs, { email: "other@example.com" })).rejects.toThrow(tooMany);

  const holder = visit("192.0.2.1");
  await holder.reachCode(await atRival("kea.nz"));
  expect(await holder.post({ stage: "code", again: "" })).toEqual({});
  expect((await holder.post({ stage: "code", again: "" }))[""]).toMatch(tooMany);
  await holder.confirm();
  expect(holder.path).toMatch(/^\/transfer\/status\//);

  for (let at = 0; at < 20; at++) await spendMailedCode(portal, "203.0.113.1", `${at}@example.com`, []);
  await expect(spendMailedCode(portal, "203.0.113.1", "one.more@example.com", [])).rejects.toThrow(tooMany);
});

test("a flood of visitors is turned away, and leaves the registry to staff", async ({
  desk,
  portal,
  visit,
  atRival,
}) => {
  const pairs = await atRival(name);
  const [{ id } = { id: "" }] = await portal.db.connection.updateManyAndReturn({ data: { requestsPerSecond: 15 } });
  await awaitPublicShare(portal, id, 900);
  const { nextAt } = await portal.db.publicPace.findFirstOrThrow();
  expect((nextAt.getTime() - Date.now()) / 60_000).toBeCloseTo(5, 0);

  const visitor = visit();
  for (let tries = 0; tries < 6; tries++) expect((await visitor.enter(...pairs))[""]).toMatch(/very busy/);
  expect((await desk.register("kea.nz")).state).toBe("done");
  await portal.db.publicPace.deleteMany();
  expect(await visitor.enter(...pairs)).toEqual({});
});
