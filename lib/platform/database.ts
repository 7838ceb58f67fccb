import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { type Prisma, PrismaClient } from "./generated/client";
import type { Log } from "./log";
import { prepareSession } from "./postgres/session";

export * from "./generated/client";

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

export function createPool(url: string, log: Log, onConnect?: (client: pg.ClientBase) => Promise<void>): pg.Pool {
  const pool: pg.Pool = new pg.Pool({
    connectionString: url,
    max: 20,
    // Longer than the worker's rounds, and than a person's pause between pages, or each would open its connections anew.
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    async onConnect(client) {
      // A pooler may have only 20 for all our processes, and one that we keep idle is one that another waits for.
      if (await prepareSession(client)) pool.options.idleTimeoutMillis = 1_000;
      await onConnect?.(client);
    },
  });
  // An idle connection that the server drops would otherwise end the process.
  pool.on("error", (err) => log.warn({ err }, "An idle database connection was lost"));
  // So would one in use, whose loss also fails the query in hand.
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}

export function createDatabase(pool: pg.Pool): Database {
  return new PrismaClient({ adapter: new PrismaPg(pool), transactionOptions: { maxWait: 30_000, timeout: 120_000 } });
}

/** A value as a JSON column takes it: dates become ISO text, and undefined fields go. */
export function toJson(value: object): Prisma.InputJsonObject {
  return JSON.parse(JSON.stringify(value)) as Prisma.InputJsonObject;
}
