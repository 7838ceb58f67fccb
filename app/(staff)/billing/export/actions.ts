"use server";

import { staffAction } from "@/app/_server/staff-action";
import { exportToXero, xeroExportInput } from "@/lib/accounts/books/export-to-xero";

export const makeExport = staffAction("billing:write", xeroExportInput, exportToXero);
