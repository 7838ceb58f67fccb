import { staffRoute } from "@/app/_server/staff-route";
import { downloadInput, downloadXeroExport } from "@/lib/accounts/books/list-exports";
import { auditExport } from "@/lib/bulk/exports/export-list";
import { csvResponse } from "@/lib/platform/files/write-csv";

export const GET = staffRoute("billing:read", downloadInput, async (portal, actor, input) => {
  const { name, csv } = await downloadXeroExport(portal, input);
  await auditExport(portal, actor, `the file for Xero, ${name}`);
  return csvResponse(name, csv);
});
