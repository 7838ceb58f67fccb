import { invalidField } from "@/sandbox/engine/refusal";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { type Frequency, roughSeconds } from "./run-times";

const LEAST_SECONDS = 60;
const MOST_SECONDS = 10 * 366 * 86_400;
/** PostgreSQL's class of errors for a value that it cannot read. */
const BAD_DATA = "22";

/** Reads an interval as PostgreSQL does, which is how the real registry's "1 week" came back as "7 days". */
export async function readFrequency(tx: Transaction, text: string): Promise<Frequency> {
  const invalid = invalidField(text, "frequency");
  const [frequency] = await query<Frequency>(
    tx,
    `SELECT given::text AS text, (extract(year FROM given) * 12 + extract(month FROM given))::float8 AS months,
            extract(day FROM given)::float8 AS days,
            extract(epoch FROM given - date_trunc('day', given))::float8 AS seconds
     FROM CAST($1 AS interval) given`,
    [text],
  ).catch((error: Error & { code?: string }) => {
    throw error.code?.startsWith(BAD_DATA) ? invalid : error;
  });
  if (!frequency) throw invalid;
  const parts = [frequency.months, frequency.days, frequency.seconds];
  if (!parts.every((part) => Number.isInteger(part) && part >= 0) || roughSeconds(frequency) > MOST_SECONDS)
    throw invalid;
  if (roughSeconds(frequency) < LEAST_SECONDS) throw new RegistryRefusal("frequency-too-short", text);
  return frequency;
}
