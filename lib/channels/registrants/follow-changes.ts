import { z } from "zod";
import type { Platform } from "@/lib/platform/platform";
import { openStates } from "@/lib/registry/operations/journal";
import { storedFault } from "@/lib/registry/stored";
import { describeRefusal } from "@/lib/registry/writes";
import type { OwnDomain } from "./own-domains";
import { explainRefusal } from "./tell-of-change";

export interface ChangeProgress {
  id: string;
  state: "open" | "done" | "refused";
  title: string;
  reason?: string;
}

/** The customer's own changes to a domain that are still open, and the one that has just been asked for. */
export async function followChanges({ db }: Platform, domain: OwnDomain, askedId?: string): Promise<ChangeProgress[]> {
  const asked = z.guid().safeParse(askedId).success ? [{ id: askedId }] : [];
  const operations = await db.operation.findMany({
    where: { subject: `domain:${domain.name}`, OR: [{ state: { in: openStates } }, ...asked] },
    orderBy: { position: "asc" },
  });
  const changes = await db.registrantChange.findMany({
    where: { operationKey: { in: operations.map(({ key }) => key) }, customerId: domain.customerId },
  });
  return operations.flatMap(({ id, key, state, summary, fault }): ChangeProgress[] => {
    const change = changes.find(({ operationKey }) => operationKey === key);
    if (!change) return [];
    if (state === "done") return [{ id, state, title: change.headline }];
    if (state !== "refused") return [{ id, state: "open", title: `On its way: ${summary}` }];
    const why = storedFault.parse(fault);
    return [{ id, state, title: `${describeRefusal(why)}: ${summary}`, reason: explainRefusal(why) }];
  });
}
