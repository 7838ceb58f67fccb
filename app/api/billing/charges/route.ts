import { staffRoute } from "@/app/_server/staff-route";
import { chargeQuery, chargesCsv } from "@/lib/accounts/billing/list-charges";
import { auditExport } from "@/lib/bulk/exports/export-list";
import { csvResponse } from "@/lib/platform/files/write-csv";

export const GET = staffRoute("billing:read", chargeQuery, async (portal, actor, query) => {
  await auditExport(portal, actor, "charges", query);
  return csvResponse("charges.csv", chargesCsv(portal, query));
});
