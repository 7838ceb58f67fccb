"use server";

import {
  importStatement,
  inspectStatement,
  previewStatement,
  statementInput,
  statementUpload,
} from "@/lib/reconciliation/statements/import-statement";
import { undoInput, undoStatement } from "@/lib/reconciliation/statements/undo-statement";
import { staffAction } from "@/server/staff-action";

export const inspect = staffAction("billing:write", statementUpload, inspectStatement);
export const preview = staffAction("billing:write", statementInput, previewStatement);
export const bringIn = staffAction("billing:write", statementInput, importStatement);
export const undo = staffAction("billing:write", undoInput, undoStatement);
