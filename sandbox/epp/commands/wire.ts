import type { Host, Period } from "@/lib/registry/protocols/epp";
import type { ListChange } from "@/sandbox/engine/objects/lists";
import type { RegistryObject } from "@/sandbox/engine/objects/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { eppAccounts } from "@/sandbox/setup/epp-accounts";

/** The registry's jobs and desk act under its SRS account, which is shown as its EPP one. */
export const clientIdOf = (tx: Transaction, registrarId: number): string =>
  tx.registrars.get(registrarId)?.clientId ?? eppAccounts.registry.clientId;

export const repositoryIdOf = (serial: number): string => `${serial}-SBX`;

export const monthsOf = (period: Period | undefined): number | undefined =>
  period && period.value * (period.unit === "years" ? 12 : 1);

export const periodOf = (months: number): Period =>
  months % 12 === 0 ? { value: months / 12, unit: "years" } : { value: months, unit: "months" };

/** One list's part of an update. */
export function listChange<Links, Item>(
  { add, remove }: { add?: Links; remove?: Links },
  itemsOf: (links: Links) => Item[],
): ListChange<Item> {
  return { add: add && itemsOf(add), remove: remove && itemsOf(remove) };
}

export const statusesIn = ({ statuses }: { statuses: { status: string }[] }): string[] =>
  statuses.map(({ status }) => status);

/** Those of `known` that are held, or else `ok`, which only `linked` may stand beside. */
export function showStatuses<Word extends string>(
  known: readonly Word[],
  held: readonly string[],
  isLinked = false,
): { status: Word }[] {
  const words = [...(held.length > 0 ? held : ["ok"]), ...(isLinked ? ["linked"] : [])];
  return known.filter((status) => words.includes(status)).map((status) => ({ status }));
}

type Provenance = Pick<Host, "repositoryId" | "sponsor" | "createdBy" | "createdAt" | "updatedBy" | "updatedAt">;

export function provenanceOf(tx: Transaction, object: RegistryObject): Provenance {
  return {
    repositoryId: repositoryIdOf(object.serial),
    sponsor: clientIdOf(tx, object.registrarId),
    createdBy: clientIdOf(tx, object.creatorId),
    createdAt: object.createdAt.toISOString(),
    updatedBy: object.updaterId === null ? undefined : clientIdOf(tx, object.updaterId),
    updatedAt: object.updatedAt?.toISOString(),
  };
}
