import { auditEntriesFiltered, auditFilter } from "@/lib/office/audit/list-audit-entries";
import { changesOf } from "@/lib/platform/change";
import type { AuditEntry, Operation, OperationState } from "@/lib/platform/database";
import type { CsvColumns } from "@/lib/platform/files/write-csv";
import { readBatches } from "@/lib/platform/keyset";
import {
  messageKindLabels,
  messageListing,
  messageListQuery,
  type MessageRow,
  type ShownKind,
} from "@/lib/portfolio/messages/list-messages";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { operationListing, operationListQuery } from "@/lib/registry/operations/list-operations";
import { faultOf } from "@/lib/registry/stored";
import { describeRefusal } from "@/lib/registry/writes";
import { defineExport } from "./export-list";

/** "domain:xn--kwhai-g9a.nz" reads as "kōwhai.nz". */
export function subjectOf({ subject }: { subject: string }): string {
  return subject.startsWith("domain:") ? unicodeOf(subject.slice("domain:".length)) : subject.replace(":", " ");
}

export function describeChanges({ changes }: { changes: unknown }): string {
  return changesOf({ changes })
    .map(({ field, before, after }) => `${field}: ${before ?? "nothing"} → ${after ?? "nothing"}`)
    .join("\n");
}

const stateLabels: Record<OperationState, string> = {
  queued: "Queued",
  sent: "Sent",
  unknown: "Confirming",
  pending: "Pending at the registry",
  review: "Needs review",
  done: "Done",
  refused: "Not done",
};

const operationColumns: CsvColumns<Operation> = {
  "Asked (NZ time)": (operation) => operation.createdAt,
  Operation: (operation) => operation.summary,
  About: subjectOf,
  State: ({ state, fault }) => (state === "refused" ? describeRefusal(faultOf({ fault })) : stateLabels[state]),
  Why: (operation) => faultOf(operation)?.message,
  By: (operation) => operation.actorName,
  "Settled (NZ time)": (operation) => operation.settledAt,
  "Registry id": (operation) => operation.actionId,
};

export const operationExport = defineExport({
  title: "operations",
  query: operationListQuery,
  columns: operationColumns,
  read: (portal, query) => readBatches(operationListing(portal, query)),
});

const messageColumns: CsvColumns<MessageRow> = {
  "When (NZ time)": (message) => message.at,
  Kind: (message) => messageKindLabels[message.kind as ShownKind],
  Message: (message) => message.title,
  About: (message) => message.domainNames.map(unicodeOf).join(" "),
  "Needs a person": (message) => message.needsPerson,
  Read: (message) => message.readAt !== null,
  "Handled (NZ time)": (message) => message.handledAt,
  "Handled by": (message) => message.handledBy,
};

export const messageExport = defineExport({
  title: "messages",
  query: messageListQuery,
  columns: messageColumns,
  read: (portal, query) => readBatches(messageListing(portal, query)),
});

const auditColumns: CsvColumns<AuditEntry> = {
  "When (NZ time)": (entry) => entry.at,
  Who: (entry) => entry.actorName,
  Event: (entry) => entry.event,
  About: subjectOf,
  Summary: (entry) => entry.summary,
  Changes: describeChanges,
};

export const auditExport = defineExport({
  title: "the audit log",
  query: auditFilter,
  columns: auditColumns,
  read: ({ db }, filter) =>
    readBatches<AuditEntry>({
      sort: { field: "id", type: "number", descending: true },
      fetch: (seek) => db.auditEntry.findMany({ ...seek, where: { AND: [auditEntriesFiltered(filter), seek.where] } }),
    }),
});
