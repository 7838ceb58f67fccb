import { z } from "zod";
import { auditExport } from "@/lib/bulk/exports/export-list";
import { csvResponse } from "@/lib/platform/files/write-csv";
import { typedMonth } from "@/lib/platform/months";
import { chargesToComeCsv, marginsCsv, reportChargesToCome, reportMargins } from "@/lib/reconciliation/reports/reports";
import { staffRoute } from "@/server/staff-route";

const query = z.object({ report: z.enum(["margins", "charges-to-come"]), to: typedMonth.optional() });

export const GET = staffRoute("billing:read", query, async (portal, actor, { report, to }) => {
  await auditExport(portal, actor, `the report of ${report.replaceAll("-", " ")}`, { to });
  return csvResponse(
    `${report}.csv`,
    report === "margins"
      ? marginsCsv(await reportMargins(portal, to))
      : chargesToComeCsv(await reportChargesToCome(portal)),
  );
});
