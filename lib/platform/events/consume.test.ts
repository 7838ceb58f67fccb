import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { z } from "zod";
import { channelConsumers } from "@/lib/channels/consumers";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { portfolioConsumers } from "@/lib/portfolio/consumers";
import type { Portal } from "@/lib/registry/operations/portal";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { pruneOldRecords } from "@/lib/runtime/retention/prune-old-records";
import { never, test } from "@/testing/fixtures";
import { consume, type Consumer } from "./consume";
import { recordEvents } from "./event";

const sighted = { name: "bird.sighted", data: z.object({ bird: z.string() }) };

/** Two consumers, which each write down the birds that they are given. */
async function watch({ db, clock }: Portal) {
  await db.$executeRaw`CREATE TABLE seen (id serial, consumer text, bird text)`;
  await db.$executeRaw`
    CREATE OR REPLACE FUNCTION event_consumers() RETURNS TABLE (consumer text, type text) LANGUAGE sql AS $$
    VALUES ('count', 'bird.sighted'), ('band', 'bird.sighted') $$`;
  return {
    sight: (tx: Transaction, birds: string[], lane = "") =>
      recordEvents(
        tx,
        sighted,
        birds.map((bird) => ({ subjectId: randomUUID(), lane, at: clock.real(), data: { bird } })),
      ),
    consumer: (name: string, check: (bird: string) => unknown = () => {}): Consumer<{ bird: string }> => ({
      name,
      of: [sighted],
      prepare: async () => async (tx, taken) => {
        for (const { data } of taken) {
          await tx.$executeRaw`INSERT INTO seen (consumer, bird) VALUES (${name}, ${data.bird})`;
          check(data.bird);
        }
      },
    }),
    seenBy: async (name: string) =>
      (await db.$queryRaw<{ bird: string }[]>`SELECT bird FROM seen WHERE consumer = ${name} ORDER BY id`).map(
        ({ bird }) => bird,
      ),
  };
}

test("the database deals events to just the consumers that the modules list", async ({ portal: { db } }) => {
  await db.publicSite.updateMany({ data: { mailDomainNews: true } });
  const dealt = await db.$queryRaw<{ consumer: string }[]>`SELECT DISTINCT consumer FROM event_consumers()`;
  const listed = [...portfolioConsumers, ...channelConsumers].map(({ name }) => name);
  expect(dealt.map(({ consumer }) => consumer).sort()).toEqual(listed.sort());
});

test("each consumer acts once on each event, in whatever order they are committed", async ({ portal }) => {
  const { db } = portal;
  const { sight, consumer, seenBy } = await watch(portal);
  const undone = db.$transaction(async (tx) => {
    await sight(tx, ["moa"]);
    throw new Error("Undone");
  });
  await expect(undone).rejects.toThrow("Undone");
  await db.$transaction(async (slow) => {
    await sight(slow, ["kākāpō"]);
    await sight(db, ["kea"]);
    await consume(portal, consumer("count"));
  });
  expect(await seenBy("count")).toEqual(["kea"]);

  const flock = Array.from({ length: 250 }, (_, at) => `tūī ${at}`);
  await sight(db, flock);
  await Promise.all(["count", "count", "band", "band"].map((name) => consume(portal, consumer(name))));
  for (const name of ["count", "band"]) expect((await seenBy(name)).sort()).toEqual(["kea", "kākāpō", ...flock].sort());
});

test("an event that fails holds up no other, shows on Home, and outlasts pruning", async ({ portal, clock }) => {
  const { db } = portal;
  const { sight, consumer, seenBy } = await watch(portal);
  const onHome = async () => (await listAttention(portal)).filter(({ id }) => id.startsWith("routine:"));
  await sight(db, ["kea", "weka", "tūī"]);
  const bitten = consumer("band", (bird) => {
    if (bird === "weka") throw new Problem("It bit.");
  });
  await consume(portal, bitten);
  await consume(portal, consumer("count"));
  await consume(portal, consumer("band"));
  expect([await seenBy("band"), await seenBy("count")]).toEqual([
    ["kea", "tūī"],
    ["kea", "weka", "tūī"],
  ]);
  expect(await onHome()).toMatchObject([{ title: "Background work is failing: band", detail: "It bit." }]);

  await pruneOldRecords(portal, never);
  expect(await db.event.count()).toBe(3);
  clock.pass((31 * DAY_MS) / 1_000);
  await pruneOldRecords(portal, never);
  expect(await db.event.findMany()).toMatchObject([{ data: { bird: "weka" } }]);
  await consume(portal, consumer("band"));
  expect([await seenBy("band"), await onHome()]).toEqual([["kea", "tūī", "weka"], []]);
});

test("an outage stops only its lane, and counts against no event", async ({ portal }) => {
  const { sight, consumer, seenBy } = await watch(portal);
  await sight(portal.db, ["kōkako"], "north");
  await sight(portal.db, ["takahē"], "south");
  const stormbound = consumer("count", (bird) => {
    if (bird === "kōkako") throw new Problem("No ferry.");
  });
  await expect(consume(portal, { ...stormbound, isOutage: () => true })).rejects.toThrow("No ferry.");
  await consume(portal, consumer("count"), { lane: "south" });
  expect(await seenBy("count")).toEqual(["takahē"]);
  await consume(portal, consumer("count"), { lane: "north" });
  expect(await seenBy("count")).toEqual(["takahē", "kōkako"]);
});
