// The two requests by which a registry says what became of our writes.
import { incomplete } from "@/lib/registry/adapters/faults";
import type { Span } from "@/lib/registry/billing";
import { errorCodes, type Payload, writeDate } from "@/lib/registry/protocols/core";
import type { Witness } from "@/lib/registry/writes";
import { ask, type Link } from "./link";

/** The write's state, with its reply if it has had one. Undefined when the registry has no such write. */
export async function readStatus(link: Link, id: string, witness?: Witness): Promise<Payload | undefined> {
  const asked = { "request-transaction-id": id };
  const { ok, payload } = await ask(link, "status", asked, [errorCodes.noSuchTransaction], witness);
  if (ok && payload.get("request-transaction-id") !== id) throw incomplete(id);
  return ok ? payload : undefined;
}

/** A period with more ids than one reply may list is asked for in halves. */
export async function listTransactions(
  link: Link,
  by: "submitted" | "completed",
  { from, to }: Span,
): Promise<string[]> {
  const middle = new Date(Math.floor((from.getTime() + to.getTime()) / 2_000) * 1_000);
  const period = { [`${by}-since`]: writeDate(from), [`${by}-before`]: writeDate(to) };
  const { ok, payload } = await ask(link, "query", period, middle > from ? [errorCodes.tooMany] : []);
  if (!ok) {
    const earlier = await listTransactions(link, by, { from, to: middle });
    return earlier.concat(await listTransactions(link, by, { from: middle, to }));
  }
  const ids = payload.all("list").flatMap((list) => list.split(/\s+/).filter(Boolean));
  if (Number(payload.get("count") ?? ids.length) !== ids.length) throw incomplete("our transactions");
  return ids;
}
