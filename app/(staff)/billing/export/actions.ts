"use server";

import { staffAction } from "@/app/_server/staff-action";
import { exportToXero, xeroExportInput } from "@/lib/reconciliation/xero/export-to-xero";

export const makeExport = staffAction("billing:write", xeroExportInput, exportToXero);
