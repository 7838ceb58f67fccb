import type { Platform } from "@/lib/platform/platform";
import { openOn } from "@/lib/registry/operations/journal";
import { type OperationView, viewOperation } from "@/lib/registry/operations/operation-view";

/** The oldest write for a name that is still open, so that a form can follow it and not ask for another. */
export async function findOpenOperation(
  { db }: Platform,
  name: string,
  kind?: string,
): Promise<OperationView | undefined> {
  const operation = await db.operation.findFirst({
    where: openOn(`domain:${name}`, kind),
    orderBy: { position: "asc" },
  });
  return operation ? viewOperation(operation) : undefined;
}
