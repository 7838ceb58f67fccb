import { createHmac } from "node:crypto";
import type { PoolClient, QueryResultRow } from "pg";
import type { Secrets } from "@/lib/platform/secrets";
import type { Registrar } from "./model";
import type { Zone } from "./zones";

/** All that a command may touch: one database transaction, at one instant of business time. */
export interface Transaction {
  readonly now: Date;
  readonly zones: readonly Zone[];
  /** Every protocol's, where `zones` has been narrowed to one's. */
  readonly allZones: readonly Zone[];
  readonly secrets: Secrets;
  readonly registrars: Map<number, Registrar>;
  readonly client: PoolClient;
}

const MAX_PREPARED = 500;
const statementNames = new Map<string, string>();

/** A named statement is parsed and planned once for each connection, which is most of what a small one costs. */
function nameFor(text: string): string | undefined {
  if (!statementNames.has(text) && statementNames.size < MAX_PREPARED) {
    statementNames.set(text, `s${statementNames.size}`);
  }
  return statementNames.get(text);
}

export async function query<Row extends QueryResultRow>(
  tx: Pick<Transaction, "client">,
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  return (await tx.client.query<Row>({ name: nameFor(text), text, values })).rows;
}

/** Runs one command of several, and undoes only its own changes if it fails. */
export async function attempt<Result>(tx: Transaction, command: () => Promise<Result>): Promise<Result> {
  await tx.client.query("SAVEPOINT command");
  try {
    const result = await command();
    await tx.client.query("RELEASE SAVEPOINT command");
    return result;
  } catch (error) {
    await tx.client.query("ROLLBACK TO SAVEPOINT command; RELEASE SAVEPOINT command");
    throw error;
  }
}

/** Keyed, because a short secret's plain hash could be guessed from a copy of the database. */
export function keyedHash(tx: Transaction, text: string): string {
  return createHmac("sha256", tx.secrets.derive("hashes")).update(text).digest("base64");
}
