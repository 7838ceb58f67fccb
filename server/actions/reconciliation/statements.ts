"use server";

import { inspectStatement, statementInput, statementUpload } from "@/lib/reconciliation/statements/import-statement";
import { statementImportJob, statementPreviewJob } from "@/lib/reconciliation/statements/statement-jobs";
import { undoInput, undoStatement } from "@/lib/reconciliation/statements/undo-statement";
import { staffAction } from "@/server/staff-action";

export const inspect = staffAction("billing:write", statementUpload, inspectStatement);
export const preview = staffAction("billing:write", statementInput, statementPreviewJob.start);
export const bringIn = staffAction("billing:write", statementInput, statementImportJob.start);
export const undo = staffAction("billing:write", undoInput, undoStatement);
