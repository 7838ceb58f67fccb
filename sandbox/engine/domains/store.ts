import { addDays } from "@/lib/platform/calendar";
import { settlesAt } from "@/sandbox/engine/lifecycle/due-dates";
import type { Audit, Domain, DomainOutcome } from "@/sandbox/engine/model";
import { objectRoles } from "@/sandbox/engine/policies/object-rules";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { zoneOf } from "./names";

const columnOf: Record<keyof Domain, string> = {
  name: "name",
  registrarId: "registrar_id",
  tenure: "tenure",
  registrantRef: "registrant_ref",
  termMonths: "term_months",
  delegate: "delegate",
  registrant: "registrant",
  admin: "admin",
  technical: "technical",
  nameServers: "name_servers",
  dsRecords: "ds_records",
  registeredAt: "registered_at",
  expiresAt: "expires_at",
  cancelledAt: "cancelled_at",
  lockedAt: "locked_at",
  codeHash: "code_hash",
  codeExpiresAt: "code_expires_at",
  origin: "origin",
  billing: "billing",
  statuses: "statuses",
  serverStatuses: "server_statuses",
  privacy: "privacy",
  transfer: "transfer",
  transferredAt: "transferred_at",
  reportDueAt: "report_due_at",
  audit: "audit",
  validFrom: "valid_from",
  validTo: "valid_to",
};
const fields = Object.keys(columnOf) as (keyof Domain)[];
const storedColumns = [...Object.values(columnOf), "handle_ids", "due_at", "settles_at"].join(", ");

export const domainColumns = fields.map((field) => `${columnOf[field]} AS "${field}"`).join(", ");

export function loadDomains(tx: Transaction, where: string, values: unknown[], limit?: number): Promise<Domain[]> {
  const sql = `SELECT ${domainColumns} FROM domains WHERE valid_to IS NULL AND ${where} ORDER BY name`;
  return query<Domain>(tx, `${sql} LIMIT $${values.length + 1}`, [...values, limit ?? null]);
}

export async function loadDomain(tx: Transaction, name: string): Promise<Domain | undefined> {
  return (await loadDomains(tx, "name = $1", [name]))[0];
}

export function loadDomainsUsing(
  tx: Transaction,
  registrarId: number,
  handleId: string,
  limit?: number,
): Promise<Domain[]> {
  return loadDomains(tx, "registrar_id = $1 AND handle_ids @> $2", [registrarId, [handleId]], limit);
}

export function nextVersion(tx: Transaction, domain: Domain, audit: Audit): Domain {
  return { ...domain, audit, validFrom: tx.now, validTo: null };
}

/** Ends each domain's current version and, unless it was released, adds the new one. */
export async function saveDomains(tx: Transaction, outcomes: readonly DomainOutcome[]): Promise<void> {
  if (outcomes.length === 0) return;
  const names = outcomes.map(({ domain }) => domain.name);
  await query(tx, "UPDATE domains SET valid_to = $2 WHERE name = ANY ($1) AND valid_to IS NULL", [names, tx.now]);
  const rows = outcomes.filter(({ released }) => !released).map(({ domain }) => toRow(tx, domain));
  await query(
    tx,
    `INSERT INTO domains (${storedColumns}) SELECT ${storedColumns} FROM jsonb_populate_recordset(NULL::domains, $1)`,
    [JSON.stringify(rows)],
  );
}

function toRow(tx: Transaction, domain: Domain): Record<string, unknown> {
  return {
    ...Object.fromEntries(fields.map((field) => [columnOf[field], domain[field]])),
    handle_ids: objectRoles.flatMap((role) => domain[role]?.handleId ?? []),
    due_at: domain.origin ? null : dueAt(tx, domain),
    settles_at: domain.origin ? settlesAt(tx, domain) : null,
  };
}

/** When the nightly job must next renew, cancel or release the domain. A lock holds off all but renewal. */
function dueAt(tx: Transaction, domain: Domain): Date | null {
  if (domain.lockedAt && (domain.cancelledAt || domain.termMonths === 0)) return null;
  const due = domain.cancelledAt
    ? addDays(domain.cancelledAt, zoneOf(tx, domain.name).pendingReleaseDays)
    : domain.expiresAt;
  return due > tx.now ? due : new Date(tx.now.getTime() + 1000);
}
