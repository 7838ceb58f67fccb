import { chargeQuery, chargesCsv } from "@/lib/accounts/billing/list-charges";
import { auditExport } from "@/lib/bulk/exports/export-list";
import { csvResponse } from "@/lib/platform/files/write-csv";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("billing:read", chargeQuery, async (portal, actor, query) => {
  await auditExport(portal, actor, "charges", query);
  return csvResponse("charges.csv", chargesCsv(portal, query));
});
