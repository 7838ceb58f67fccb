import type { Secrets } from "@/lib/platform/secrets";
import { REGISTRY_ID, saveRegistrar } from "@/sandbox/engine/registrars/store";
import { keyedHash, type Transaction } from "@/sandbox/engine/transaction";
import { type AccountName, accountNames, accounts } from "./accounts";

const PASSWORD_LENGTH = 16;

/** `id` is the engine's. It is negative so that the SRS, whose ids are digits, can neither name nor allot it. */
export const eppAccounts: Record<AccountName, { id: number; clientId: string }> = {
  registrar: { id: -900, clientId: "900" },
  rival: { id: -901, clientId: "901" },
  registry: { id: -100, clientId: "100" },
};

export function eppPassword(secrets: Secrets, name: AccountName): string {
  return secrets.derive(`epp password ${name}`).toString("hex").slice(0, PASSWORD_LENGTH);
}

/** Opens the accounts that are missing, and gives each the password that connections.json shows. */
export async function openEppAccounts(tx: Transaction): Promise<void> {
  const audit = { registrarId: REGISTRY_ID, actionId: "OpenAccounts" };
  for (const name of accountNames) {
    const { id, clientId } = eppAccounts[name];
    const passwordHash = keyedHash(tx, eppPassword(tx.secrets, name));
    if (tx.registrars.get(id)?.passwordHash === passwordHash) continue;
    await saveRegistrar(tx, id, { ...accounts[name].details, protocol: "epp", clientId, passwordHash }, audit);
  }
}
