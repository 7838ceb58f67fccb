import { invoiceRunJob } from "@/lib/accounts/books/issue-invoices";
import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { bulkListJob } from "@/lib/bulk/actions/bulk-list-job";
import { importKind } from "@/lib/bulk/imports/run-imports";
import { requestKind } from "@/lib/channels/transfer-page/advance-request";
import { uploadJob } from "@/lib/platform/files/uploads";
import { domainListJob } from "@/lib/portfolio/sync/domain-list-job";
import { syncKind } from "@/lib/portfolio/sync/run-sync";
import { statementImportJob, statementPreviewJob } from "@/lib/reconciliation/statements/statement-jobs";
import { xeroExportJob } from "@/lib/reconciliation/xero/export-to-xero";
import type { AnyJobKind } from "@/lib/registry/routines/job-routine";

export const jobKinds: AnyJobKind[] = [
  syncKind,
  importKind,
  bulkKind,
  requestKind,
  uploadJob,
  bulkListJob,
  domainListJob,
  statementPreviewJob,
  statementImportJob,
  invoiceRunJob,
  xeroExportJob,
];
