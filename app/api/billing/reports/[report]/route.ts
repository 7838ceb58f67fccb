import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { chargesToComeCsv, marginsCsv, reportChargesToCome, reportMargins } from "@/lib/books/reports";
import { csvResponse } from "@/lib/files/write-csv";
import { typedMonth } from "@/lib/reconciliation/months";

const query = z.object({ report: z.enum(["margins", "charges-to-come"]), to: typedMonth.optional() });

export const GET = staffRoute("billing:read", query, async (portal, _actor, { report, to }) =>
  csvResponse(
    `${report}.csv`,
    report === "margins"
      ? marginsCsv(await reportMargins(portal, to))
      : chargesToComeCsv(await reportChargesToCome(portal)),
  ),
);
