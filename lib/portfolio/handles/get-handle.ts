import type { Handle } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { openOn } from "@/lib/registry/operations/journal";
import { type OperationView, viewOperation } from "@/lib/registry/operations/operation-view";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { policyOfHandles } from "./fit-contact";
import { type HandleUse, tallyHandleUse } from "./handle-use";
import { type HandleSummary, summariseHandle } from "./search-handles";

export interface HandleDetail extends HandleSummary, Pick<Handle, "id" | "connectionId" | "changedAt"> {
  policy: ZonePolicy | undefined;
  customer: { id: string; name: string } | null;
  use: HandleUse;
  /** A write to it that is still open. */
  underWay: OperationView | undefined;
}

export async function getHandle({ db }: Platform, handleId: string): Promise<HandleDetail | undefined> {
  if (handleId.includes("\0")) return undefined;
  const include = { customer: { select: { id: true, name: true } } };
  const handle = await db.handle.findFirst({ where: { handleId }, include });
  if (!handle) return undefined;
  const [use, open] = await Promise.all([
    tallyHandleUse(db, [handle]),
    db.operation.findFirst({ where: openOn(`handle:${handleId}`) }),
  ]);
  const { id, connectionId, customer, changedAt } = handle;
  const underWay = open ? viewOperation(open) : undefined;
  const policy = await policyOfHandles(db, connectionId);
  return { ...summariseHandle(handle), id, connectionId, policy, customer, changedAt, use, underWay };
}
