import { type Change, changesOf } from "@/lib/platform/change";
import type { AuditEntry, Operation } from "@/lib/platform/database";
import { spellDate } from "@/lib/platform/spell-date";
import type { ChangeStamp, DomainRecord } from "@/lib/registry/model";
import { describeAtExpiry } from "@/lib/registry/names/terms";
import type { Portal } from "@/lib/registry/operations/portal";
import { changesBetween, describeDomain } from "./describe-domain";
import { isSameMoment, type RegistryEntry, type TimelineEntry } from "./merge-timeline";
import { BANS_FIELD, describeBans } from "./registry-bans";
import { requireDomain } from "./require-domain";

const TIMELINE_LIMIT = 500;

function readAudit({ db }: Portal, name: string): Promise<AuditEntry[]> {
  return db.auditEntry.findMany({
    where: { subject: `domain:${name}` },
    orderBy: { id: "desc" },
    take: TIMELINE_LIMIT,
  });
}

const isReport = ({ event }: AuditEntry): boolean => event.startsWith("registry.");

/** What Rehita has recorded of a domain, newest first, by its xn-- name. It does not ask the registry. */
export async function ourTimeline(portal: Portal, name: string): Promise<TimelineEntry[]> {
  return (await readAudit(portal, name)).map((entry) => {
    const { id, at, actorName, summary, operationId } = entry;
    const [changes, reported] = [changesOf(entry), isReport(entry)];
    return { id: `audit:${id}`, at: at.toISOString(), actorName, summary, changes, operationId, reported };
  });
}

function changesOfVersion(before: DomainRecord, after: DomainRecord): Change[] {
  const wordsOf = (version: DomainRecord): Record<string, string | null> => ({
    Status: version.status === "active" ? "Active" : "Cancelled",
    Expiry: spellDate(version.expiresAt),
    Cancelled: version.cancelledAt ? spellDate(version.cancelledAt) : null,
    Locked: version.lockedAt ? spellDate(version.lockedAt) : null,
    [BANS_FIELD]: describeBans(version) ?? null,
    "Registry’s next step":
      version.renewalTermMonths === undefined ? null : describeAtExpiry(version.renewalTermMonths),
    Reference: version.registrantRef ?? null,
  });
  const [was, is] = [wordsOf(before), wordsOf(after)];
  const changed = Object.keys(was).filter((field) => was[field] !== is[field]);
  return [
    ...changed.map((field) => ({ field, before: was[field] ?? null, after: is[field] ?? null })),
    ...changesBetween(describeDomain(before), describeDomain(after)),
  ];
}

function summarise(before: DomainRecord | undefined, after: DomainRecord, stamp: ChangeStamp): string {
  if (!before) return "Registered";
  if (before.status !== after.status) return after.status === "cancelled" ? "Cancelled" : "Uncancelled";
  if (after.expiresAt > before.expiresAt) return stamp.automatic ? "Renewed automatically" : "Renewed";
  if (!before.lockedAt !== !after.lockedAt) return after.lockedAt ? "Locked" : "Unlocked";
  return stamp.note ? `Changed at the registry: ${stamp.note}` : "Changed at the registry";
}

/** Takes out of `reports` the entry, if any, that a message from the registry made for this same change. */
function takeReport(reports: AuditEntry[], stamp: ChangeStamp): AuditEntry | undefined {
  const index = reports.findIndex(({ at }) => isSameMoment(at, stamp.at));
  return index < 0 ? undefined : reports.splice(index, 1)[0];
}

/** A sync knows only that something differed. Where the history says who changed it, that is shown instead. */
function explainFindings(timeline: RegistryEntry[], findings: AuditEntry[]): void {
  for (const finding of findings) {
    const causes = changesOf(finding).map(({ field, after }) =>
      timeline.find(
        ({ at, changes }) =>
          new Date(at) <= finding.at && changes.some((change) => change.field === field && change.after === after),
      ),
    );
    if (causes.every(Boolean)) causes[0]?.replaces.push(`audit:${finding.id}`);
  }
}

/** The registry's own history, but for our writes that `ourTimeline` holds, newest first. */
export async function registryTimeline(portal: Portal, typed: string): Promise<RegistryEntry[]> {
  const { domain, policy } = await requireDomain(portal.db, typed);
  if (!policy.can.readHistory) return [];
  const { name, connectionId } = domain;
  const registry = await portal.registries.get(connectionId);
  const versions = await registry.readHistory(name);
  const actionIds = versions.flatMap(({ changed }) => changed?.actionId ?? []);
  const [entries, operations] = await Promise.all([
    readAudit(portal, name),
    portal.db.operation.findMany({ where: { actionId: { in: actionIds } } }),
  ]);
  const audited = new Set(entries.map(({ operationId }) => operationId));
  const reports = entries.filter(isReport).reverse();
  const byActionId = new Map<string | undefined, Operation>(operations.map((each) => [each.actionId, each]));

  const timeline = versions.flatMap((version, index): RegistryEntry[] => {
    const [before, stamp] = [versions[index - 1], version.changed];
    if (!stamp) return [];
    const byUs = stamp.registrarId === registry.registrarId;
    const operation = byUs ? byActionId.get(stamp.actionId) : undefined;
    const changes = before ? changesOfVersion(before, version) : [];
    if (operation && audited.has(operation.id)) return [];
    const report = operation ? undefined : takeReport(reports, stamp);
    const others = stamp.automatic || !stamp.registrarId ? "Registry" : `Registrar ${stamp.registrarId}`;
    return [
      {
        id: `version:${index}`,
        // Our own clock keeps it in order among our own entries.
        at: (operation?.settledAt ?? stamp.at).toISOString(),
        actorName: operation?.actorName ?? report?.actorName ?? (byUs ? "Another tool" : others),
        summary: operation?.summary ?? report?.summary ?? summarise(before, version, stamp),
        changes,
        operationId: operation?.id ?? null,
        replaces: report ? [`audit:${report.id}`] : [],
      },
    ];
  });
  const latest = timeline.reverse().slice(0, TIMELINE_LIMIT);
  explainFindings(
    latest,
    entries.filter(({ event }) => event.startsWith("sync.")),
  );
  return latest;
}
