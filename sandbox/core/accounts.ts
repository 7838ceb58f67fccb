import { registrarOf, REGISTRY_ID, saveRegistrar } from "@/sandbox/engine/registrars/store";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { type AccountName, accountNames, accounts } from "@/sandbox/setup/accounts";

const OPENING_CENTS = 500_000_000;

/** `id` is the engine's. It is negative so that the SRS, whose ids are digits, can neither name nor allot it. */
export const coreAccounts: Record<AccountName, { id: number; clientId: string }> = {
  registrar: { id: -10_001, clientId: "CORE-1" },
  rival: { id: -10_002, clientId: "CORE-2" },
  registry: { id: -10_100, clientId: "CORE-100" },
};

export const levels = ["super", "admin", "agent"] as const;
export const accountStates = ["active", "suspended", "defunct"];

/** Someone whose key may sign for a registrar. */
export interface Officer {
  level: (typeof levels)[number];
  contact: string;
  /** Armoured. */
  key: string;
  /** "all", or the types of request, with commas between. */
  permissions: string;
}

export interface Account {
  id: number;
  state: string;
  paidCents: number;
  /** Where its notifications go. */
  email: string;
  officers: Officer[];
}

/** The engine's own jobs act as the registry. */
export function handleOf(tx: Transaction, id: number): string {
  return tx.registrars.get(id)?.clientId ?? coreAccounts.registry.clientId;
}

export async function loadAccount(tx: Transaction, handle: string): Promise<Account | undefined> {
  const registrar = [...tx.registrars.values()].find(({ clientId }) => clientId === handle.toUpperCase());
  const sql = `SELECT id, state, paid_cents::float8 AS "paidCents", email, officers FROM core_registrars WHERE id = $1`;
  return registrar && (await query<Account>(tx, sql, [registrar.id]))[0];
}

export async function saveAccount(tx: Transaction, { id, state, paidCents, email, officers }: Account): Promise<void> {
  await query(
    tx,
    `INSERT INTO core_registrars VALUES ($1, $2, $3, $4, $5)
     ON CONFLICT (id) DO UPDATE SET state = $2, paid_cents = $3, email = $4, officers = $5`,
    [id, state, paidCents, email, JSON.stringify(officers)],
  );
}

export async function balanceOf(tx: Transaction, { id, paidCents }: Account): Promise<number> {
  const sql = "SELECT sum(cents)::float8 AS cents FROM charges WHERE registrar_id = $1";
  return paidCents - ((await query<{ cents: number | null }>(tx, sql, [id]))[0]?.cents ?? 0);
}

/** The registry makes each key an agent of our registrar, with every permission. */
export async function addAgentKeys(tx: Transaction, keys: string[]): Promise<{ keys: number }> {
  const account = await loadAccount(tx, coreAccounts.registrar.clientId);
  if (!account) throw new Error("Our registrar has no CORE account.");
  const added = keys.filter((key) => !account.officers.some((officer) => officer.key === key));
  account.officers.push(...added.map((key): Officer => ({ level: "agent", contact: "", key, permissions: "all" })));
  await saveAccount(tx, account);
  return { keys: account.officers.length };
}

/** Opens the accounts that are missing, and makes the key in the folder each one's super key. */
export async function openCoreAccounts(tx: Transaction, publicKeys: Record<AccountName, string>): Promise<void> {
  for (const name of accountNames) {
    const { id, clientId } = coreAccounts[name];
    if (!tx.registrars.has(id)) {
      const audit = { registrarId: REGISTRY_ID, actionId: "OpenAccounts" };
      await saveRegistrar(tx, id, { ...accounts[name].details, protocol: "core", clientId }, audit);
    }
    const held = await loadAccount(tx, clientId);
    if (held?.officers[0]?.key === publicKeys[name]) continue;
    const email = registrarOf(tx, id).registryContact.email ?? "";
    const officer: Officer = { level: "super", contact: "", key: publicKeys[name], permissions: "all" };
    const officers = [officer, ...(held?.officers.slice(1) ?? [])];
    await saveAccount(tx, { id, state: "active", paidCents: OPENING_CENTS, email, ...held, officers });
  }
}
