"use server";

import { xeroExportInput, xeroExportJob } from "@/lib/reconciliation/xero/export-to-xero";
import { staffAction } from "@/server/staff-action";

export const makeExport = staffAction("billing:write", xeroExportInput, xeroExportJob.start);
