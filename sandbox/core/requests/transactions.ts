import { createHash } from "node:crypto";
import { readDate, type RequestType, writeDate } from "@/lib/registry/protocols/core";
import { type Answer, answerOf, badValue, CoreRefusal, refusalOf } from "@/sandbox/core/refusal";
import { choiceOf, type Handler, type Request } from "@/sandbox/core/request";
import { attempt, query } from "@/sandbox/engine/transaction";

/** As in payload 1.0. */
const MAX_LISTED = 1024;

interface Kept {
  fingerprint: string;
  state: string;
  reply: Answer;
}

async function findKept({ tx, account }: Request, id: string | undefined): Promise<Kept | undefined> {
  const sql = "SELECT fingerprint, state, reply FROM core_transactions WHERE registrar_id = $1 AND id = $2";
  return (await query<Kept>(tx, sql, [account.id, id]))[0];
}

/** Carries a write out, whole or not at all, and keeps its reply. The same write again gets that reply. */
export async function writeOnce(request: Request, type: RequestType, handler: Handler): Promise<Answer> {
  const { tx, payload, account } = request;
  const id = payload.get("transaction-id");
  // The order of differing keys means nothing.
  const pairs = payload.pairs.toSorted(([a], [b]) => a.localeCompare(b));
  const fingerprint = createHash("sha256").update(JSON.stringify(pairs)).digest("base64");
  const kept = await findKept(request, id);
  if (kept?.fingerprint === fingerprint) return kept.reply;
  if (kept) throw new CoreRefusal("idReused", "Another request has had this transaction-id.");

  const outcome = await attempt(tx, () => handler(request)).then(
    (answer): Answer => ({ success: "yes", ...answer }),
    (error: unknown) => {
      const refusal = refusalOf(error);
      if (!refusal) throw error;
      return answerOf(refusal);
    },
  );
  const reply = { ...outcome, "request-type": type, "last-modified": writeDate(tx.now) };
  const state = outcome.success === "yes" ? "succeeded" : "failed";
  const row = [account.id, id, fingerprint, state, reply, tx.now];
  await query(tx, "INSERT INTO core_transactions VALUES ($1, $2, $3, $4, $5, $6)", row);
  return reply;
}

/** Requests are carried out in the order that they came, so none is ever seen to be pending. */
export const status: Handler = async (request) => {
  const id = request.payload.get("request-transaction-id");
  const kept = await findKept(request, id);
  if (!kept) throw new CoreRefusal("noSuchTransaction", `No write has had the transaction-id ${id}.`);
  return { ...kept.reply, success: "yes", "request-transaction-id": id, "request-state": kept.state };
};

/** "Since" includes its instant, and "before" does not. */
export const listTransactions: Handler = async ({ tx, payload, account }) => {
  const dates = ["submitted-since", "completed-since", "submitted-before", "completed-before"].map((key) => {
    const date = readDate(payload.get(key));
    if (!date && payload.get(key) !== undefined) throw badValue(key, "must be YYYYMMDD, with or without HH:MM:SS");
    return date;
  });
  const state = choiceOf(payload, "request-state", ["pending", "in-process", "succeeded", "failed"]);
  const rows = await query<{ id: string }>(
    tx,
    `SELECT id FROM core_transactions WHERE registrar_id = $1 AND state = coalesce($2, state)
       AND completed_at >= greatest($3, $4, '-infinity'::timestamptz) AND completed_at < least($5, $6, 'infinity'::timestamptz)
     ORDER BY completed_at, id LIMIT $7`,
    [account.id, state, ...dates, MAX_LISTED + 1],
  );
  if (rows.length > MAX_LISTED) throw new CoreRefusal("tooMany", `Over ${MAX_LISTED} match. Ask for a shorter period.`);
  return { count: String(rows.length), list: rows.map(({ id }) => id) };
};
