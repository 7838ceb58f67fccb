import type { Platform } from "@/lib/platform/platform";
import { openOn } from "@/lib/registry/operations/journal";
import { type OperationView, viewOperation } from "@/lib/registry/operations/operation-view";
import type { RegistrarRecord } from "@/lib/registry/registrar";
import { storedRegistrar } from "@/lib/registry/stored";

export interface AccountView {
  connectionId: string;
  connectionName: string;
  /** Null until the registry has answered once. */
  held: { registrar: RegistrarRecord; observedAt: Date } | null;
  /** A change that is still on its way. */
  pending: OperationView | null;
}

/** Our account at each registry, from the cache. */
export async function listAccounts({ db }: Platform): Promise<AccountView[]> {
  const [connections, accounts, open] = await Promise.all([
    db.connection.findMany({ select: { id: true, name: true }, orderBy: { id: "asc" } }),
    db.registrarAccount.findMany(),
    db.operation.findMany({ where: openOn("registrar") }),
  ]);
  return connections.map(({ id, name }) => {
    const account = accounts.find(({ connectionId }) => connectionId === id);
    const pending = open.find(({ connectionId }) => connectionId === id);
    return {
      connectionId: id,
      connectionName: name,
      held: account ? { registrar: storedRegistrar.parse(account.record), observedAt: account.observedAt } : null,
      pending: pending ? viewOperation(pending) : null,
    };
  });
}
