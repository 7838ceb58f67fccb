import { AsyncLocalStorage } from "node:async_hooks";
import { expect, onTestFinished, test } from "vitest";
import { createTestDatabase } from "@/testing/database";
import { createPool } from "./database";
import { createLog } from "./log";

test("a pooled connection keeps nothing of the request that opened it, which keeps its own context", async () => {
  const database = await createTestDatabase("empty");
  const pool = createPool(database.url, createLog("test", "error"));
  onTestFinished(() => pool.end().then(database.drop));
  const request = new AsyncLocalStorage<string>();
  const seenBySocket: unknown[] = [];
  pool.on("connect", (client) => client.on("notice", () => seenBySocket.push(request.getStore())));

  const seenByRequest = await request.run("a page", async () => {
    await pool.query("DO $$ BEGIN RAISE NOTICE 'hello'; END $$");
    return request.getStore();
  });
  expect([seenBySocket, seenByRequest]).toEqual([[undefined], "a page"]);
});
