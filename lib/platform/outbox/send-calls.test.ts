import { expect } from "vitest";
import { z } from "zod";
import type { Platform } from "@/lib/platform/platform";
import { test } from "@/testing/fixtures";
import { countCalls, type NewCall, queueCalls } from "./calls";
import { type Courier, sendCalls, type Setback } from "./send-calls";

const queue = (platform: Platform, word: unknown, call: Partial<NewCall> = {}) =>
  queueCalls({ platform, tx: platform.db }, "song", [{ recipient: "kea", payload: { word }, ...call }]);

function courier(sent: string[], before?: () => Promise<Setback | undefined>): Courier<{ word: string }> {
  const send = async (_call: unknown, { word }: { word: string }) => (await before?.()) ?? void sent.push(word);
  return { kind: "song", payload: z.object({ word: z.string() }), open: async () => ({ send, close() {} }) };
}

test("a destination that hangs, or a call that cannot be read, holds up no other", async ({ portal }) => {
  const sent: string[] = [];
  await queue(portal, "tahi", { lane: "slow" });
  await queue(portal, 2, { lane: "quick" });
  await queue(portal, "toru", { lane: "quick" });
  const hanging = courier(sent, async () => {
    await sendCalls(portal, courier(sent), { lane: "quick" });
    return { reason: "No answer.", general: true };
  });
  await sendCalls(portal, hanging, { lane: "slow" });
  expect([sent, await countCalls(portal, "song")]).toEqual([["toru"], { failed: 0, delayed: 2, waiting: 2 }]);
});

test("a restored portal sends only what somebody is waiting for, until it is resumed", async ({ portal, clock }) => {
  const sent: string[] = [];
  await portal.db.restore.create({ data: { takenAt: clock.now, restoredAt: clock.now, lastOperation: 0 } });
  await queue(portal, "reminder");
  await queue(portal, "link", { expiresAt: new Date(clock.now.getTime() + 60_000) });
  await sendCalls(portal, courier(sent));
  expect(sent).toEqual(["link"]);
  await portal.db.restore.updateMany({ data: { resumedAt: clock.now } });
  await sendCalls(portal, courier(sent));
  expect(sent).toEqual(["link", "reminder"]);
});
