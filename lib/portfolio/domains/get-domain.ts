import { z } from "zod";
import type { Charge, Domain, WaitingTransfer } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { warnOfStoppedHosts } from "@/lib/portfolio/hosts/stopped-hosts";
import { clientLocks, pendingActions, registryBans } from "@/lib/registry/model";
import { requireName } from "@/lib/registry/names/require-name";
import { type OperationView, viewOperation } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { storedContacts, storedNameServers, storedDsRecords, storedGraces } from "@/lib/registry/stored";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { isHeld } from "./require-domain";

/** A domain's row, with its JSON columns typed. */
const typedParts = z.object({
  contacts: storedContacts,
  nameServers: storedNameServers,
  hosts: storedNameServers.nullable(),
  dsRecords: storedDsRecords,
  clientLocks: z.array(z.enum(clientLocks)),
  registryBans: z.array(z.enum(registryBans)),
  pendingActions: z.array(z.enum(pendingActions)),
  graces: storedGraces,
});

export type CachedDomain = Omit<Domain, keyof typeof typedParts.shape> & z.output<typeof typedParts>;

export interface DomainDetail extends CachedDomain {
  /** With us, whether active or cancelled. */
  held: boolean;
  policy: ZonePolicy;
  customer: { id: string; name: string; organisation: string | null; email: string; reference: string } | null;
  /** The latest of each, newest first. */
  operations: OperationView[];
  charges: Charge[];
  /** One that waits for an answer, in either direction. */
  transfer: WaitingTransfer | null;
  /** Why some of its name servers may not work. */
  stoppedHosts: string[];
}

export function typedDomain(domain: Domain): CachedDomain {
  return { ...domain, ...typedParts.parse(domain) };
}

/** A domain that is or once was ours, by any spelling of its name. It reads only the cache. */
export async function getDomain({ db }: Portal, typed: string): Promise<DomainDetail | undefined> {
  const served = await requireName(db, typed).catch((error: unknown) => {
    if (error instanceof Problem) return undefined;
    throw error;
  });
  if (!served) return undefined;
  const [found, operations, transfer] = await Promise.all([
    db.domain.findUnique({
      where: { name: served.name },
      include: {
        customer: { select: { id: true, name: true, organisation: true, email: true, reference: true } },
        charges: { orderBy: [{ chargedAt: "desc" }, { id: "desc" }], take: 24 },
      },
    }),
    db.operation.findMany({ where: { subject: `domain:${served.name}` }, orderBy: { position: "desc" }, take: 20 }),
    db.waitingTransfer.findFirst({ where: { name: served.name, state: "waiting" } }),
  ]);
  if (!found) return undefined;
  const { customer, charges, ...domain } = found;
  return {
    ...typedDomain(domain),
    held: isHeld(domain),
    policy: served.policy,
    customer,
    operations: operations.map(viewOperation),
    charges,
    transfer,
    stoppedHosts: await warnOfStoppedHosts(db, typedDomain(domain)),
  };
}
