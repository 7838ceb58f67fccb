import type { QueryResultRow } from "pg";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import type { Conditions } from "./conditions";

export type Paging = { skip: number; limit: number } | "count";

export interface Page<Row> {
  rows: Row[];
  more: boolean;
  /** Only when the matches were counted and not fetched. */
  count?: number;
}

interface Search {
  table: string;
  /** A column that names one row. Skipping reads only this, so a late page costs little more than the first. */
  key: string;
  columns: string;
  where: Conditions;
  order: string;
}

async function countRows(tx: Transaction, table: string, where: Conditions): Promise<number> {
  const sql = `SELECT count(*)::int AS count FROM ${table} WHERE ${where.sql}`;
  const [row] = await query<{ count: number }>(tx, sql, where.values);
  return row?.count ?? 0;
}

export async function fetchPage<Row extends QueryResultRow>(
  tx: Transaction,
  { table, key, columns, where, order }: Search,
  paging: Paging,
): Promise<Page<Row>> {
  if (paging === "count") return { rows: [], more: false, count: await countRows(tx, table, where) };
  const next = where.values.length + 1;
  const keys = `SELECT ${key} FROM ${table} WHERE ${where.sql} ORDER BY ${order} LIMIT $${next} OFFSET $${next + 1}`;
  const sql = `SELECT ${columns} FROM ${table} WHERE ${key} = ANY (ARRAY(${keys})) ORDER BY ${order}`;
  const rows = await query<Row>(tx, sql, [...where.values, paging.limit + 1, paging.skip]);
  return { rows: rows.slice(0, paging.limit), more: rows.length > paging.limit };
}
