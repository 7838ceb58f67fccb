import { query, type Transaction } from "@/sandbox/engine/transaction";

const KEPT = 1_000;

export interface ReceivedMail {
  id: number;
  /** Business time, as ISO text. */
  at: string;
  from: string;
  /** The envelope's recipients. */
  to: string[];
  subject: string;
  text: string;
  html: string;
  /** Each header line as it came. */
  headers: string[];
}

/** Sealed, since a mail may hold a sign-in link that still works. */
export async function keepMail(tx: Transaction, mail: Omit<ReceivedMail, "id" | "at">): Promise<void> {
  await query(tx, "INSERT INTO mail (recipients, sealed_mail) VALUES ($1, $2)", [
    mail.to.map((address) => address.toLowerCase()),
    tx.secrets.seal(JSON.stringify({ ...mail, at: tx.now })),
  ]);
  await query(tx, "DELETE FROM mail WHERE id <= (SELECT max(id) FROM mail) - $1", [KEPT]);
}

/** Newest first. */
export async function findMail(tx: Transaction, filter: { to?: string; limit?: number }): Promise<ReceivedMail[]> {
  const rows = await query<{ id: number; sealed_mail: string }>(
    tx,
    "SELECT id, sealed_mail FROM mail WHERE $1::text IS NULL OR $1 = ANY (recipients) ORDER BY id DESC LIMIT $2",
    [filter.to?.toLowerCase() ?? null, filter.limit ?? KEPT],
  );
  return rows.map(({ id, sealed_mail }) => ({ ...(JSON.parse(tx.secrets.open(sealed_mail)) as ReceivedMail), id }));
}
