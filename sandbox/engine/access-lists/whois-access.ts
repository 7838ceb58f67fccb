import { query, type Transaction } from "@/sandbox/engine/transaction";

// The real registry's lists went by both pairs of names.
const allowing = ["allow", "whitelist"];
const denying = ["deny", "blacklist"];

/** Where a query comes from, who sends it, and the name that it asks about. */
interface WhoisQuery {
  address?: string;
  registrarId?: number;
  name?: string;
}

/** An allowing entry beats a denying one, so that everyone can be denied but a few. */
export async function whoisAccess(tx: Transaction, asked: WhoisQuery): Promise<"allowed" | "denied" | "unlisted"> {
  const rows = await query<{ list: string }>(
    tx,
    `SELECT DISTINCT list FROM access_entries WHERE resource = 'whoisd' AND effective_at <= $1
       AND (address IS NULL OR address >>= $2::inet) AND (registrar_id IS NULL OR registrar_id = $3)
       AND (domain_name IS NULL OR domain_name = $4)`,
    [tx.now, asked.address, asked.registrarId, asked.name],
  );
  if (rows.some(({ list }) => allowing.includes(list))) return "allowed";
  return rows.some(({ list }) => denying.includes(list)) ? "denied" : "unlisted";
}
