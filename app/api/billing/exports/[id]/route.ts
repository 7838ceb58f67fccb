import { auditExport } from "@/lib/bulk/exports/export-list";
import { csvResponse } from "@/lib/platform/files/write-csv";
import { downloadInput, downloadXeroExport } from "@/lib/reconciliation/xero/list-exports";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("billing:read", downloadInput, async (portal, actor, input) => {
  const { name, csv } = await downloadXeroExport(portal, input);
  await auditExport(portal, actor, `the file for Xero, ${name}`);
  return csvResponse(name, csv);
});
