import { staffRoute } from "@/app/_server/staff-route";
import { chargeQuery, chargesCsv } from "@/lib/billing/list-charges";
import { csvResponse } from "@/lib/files/write-csv";

export const GET = staffRoute("billing:read", chargeQuery, async (portal, _actor, query) =>
  csvResponse("charges.csv", chargesCsv(portal, query)),
);
