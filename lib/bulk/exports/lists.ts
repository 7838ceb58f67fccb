import { auditExport, messageExport, operationExport } from "./activity";
import type { ListExport } from "./export-list";
import { customerExport, domainExport, handleExport } from "./portfolio";
import { bulkExport, differenceExport, importExport } from "./results";

/** By the name in `/api/exports/NAME`. */
export const listExports = {
  domains: domainExport,
  customers: customerExport,
  handles: handleExport,
  operations: operationExport,
  messages: messageExport,
  audit: auditExport,
  differences: differenceExport,
  bulk: bulkExport,
  import: importExport,
} satisfies Record<string, ListExport>;

export type ExportName = keyof typeof listExports;
