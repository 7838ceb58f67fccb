import type { Protocol, Registrar } from "./model";
import type { Conditions } from "./queries/conditions";
import type { Transaction } from "./transaction";

/** A transaction as one protocol's service sees it: with that protocol's zones and accounts, and no others. */
export interface Scope extends Transaction {
  readonly protocol: Protocol;
}

export function scopeTo(tx: Transaction, protocol: Protocol): Scope {
  return {
    ...tx,
    protocol,
    zones: tx.zones.filter((zone) => zone.protocol === protocol),
    registrars: new Map([...tx.registrars].filter(([, registrar]) => protocolOf(registrar) === protocol)),
  };
}

const protocolOf = (registrar: Registrar): Protocol => registrar.protocol ?? "srs";

/** Keeps a search to the rows of the accounts in scope. */
export function inScope(tx: Transaction, where: Conditions): string {
  return `registrar_id = ANY (${where.bind([...tx.registrars.keys()])}::int[])`;
}
