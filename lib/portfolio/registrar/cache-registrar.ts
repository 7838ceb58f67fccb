import { toJson, type Transaction } from "@/lib/platform/database";
import type { RegistrarRecord } from "@/lib/registry/registrar";

/** `observedAt` is when the registry was asked, so that a slow read never overwrites a later write. */
export async function cacheRegistrar(
  tx: Transaction,
  connectionId: string,
  registrar: RegistrarRecord,
  observedAt: Date,
): Promise<void> {
  const data = { record: toJson(registrar), observedAt };
  await tx.registrarAccount.createMany({ data: { connectionId, ...data }, skipDuplicates: true });
  await tx.registrarAccount.updateMany({ where: { connectionId, observedAt: { lte: observedAt } }, data });
}
