import { invoiceRunJob } from "@/lib/accounts/books/issue-invoices";
import { bulkListJob } from "@/lib/bulk/actions/bulk-list-job";
import { uploadJob } from "@/lib/platform/files/uploads";
import { domainListJob } from "@/lib/portfolio/sync/domain-list-job";
import { statementImportJob, statementPreviewJob } from "@/lib/reconciliation/statements/statement-jobs";
import { xeroExportJob } from "@/lib/reconciliation/xero/export-to-xero";
import type { AnyJobKind } from "@/lib/registry/routines/job-routine";

export const jobKinds: AnyJobKind[] = [
  uploadJob,
  bulkListJob,
  domainListJob,
  statementPreviewJob,
  statementImportJob,
  invoiceRunJob,
  xeroExportJob,
];
