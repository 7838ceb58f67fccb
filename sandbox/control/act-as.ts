import { randomUUID } from "node:crypto";
import { toASCII } from "tr46";
import { Problem } from "@/lib/platform/problem";
import { coreAccounts } from "@/sandbox/core/accounts";
import { storedName, zoneOf } from "@/sandbox/engine/domains/names";
import { loadDomain } from "@/sandbox/engine/domains/store";
import type { Actor, Domain } from "@/sandbox/engine/model";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { type AccountName, accounts } from "@/sandbox/setup/accounts";
import { eppAccounts } from "@/sandbox/setup/epp-accounts";

export class NotFound extends Problem {}

export function actAs(tx: Transaction, registrarId: number, text?: string): Actor {
  return { registrar: registrarOf(tx, registrarId), audit: { registrarId, actionId: `sandbox-${randomUUID()}`, text } };
}

/** The id that an account has under the protocol that serves this name. */
export function accountIdFor(tx: Transaction, account: AccountName, name: string): number {
  const zone = zoneOf(tx, name);
  return { srs: accounts, epp: eppAccounts, core: coreAccounts }[zone.protocol][account].id;
}

/** People use these controls, so a name may come with its macrons. */
export const asciiName = (name: string): string => toASCII(name.trim()) ?? name;

export async function requireDomain(tx: Transaction, name: string): Promise<Domain> {
  const domain = await loadDomain(tx, storedName(tx, asciiName(name)));
  if (!domain) throw new NotFound(`${name} is not registered.`);
  return domain;
}
