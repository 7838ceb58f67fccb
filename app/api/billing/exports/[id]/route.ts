import { staffRoute } from "@/app/_server/staff-route";
import { downloadInput, downloadXeroExport } from "@/lib/books/list-exports";
import { csvResponse } from "@/lib/files/write-csv";

export const GET = staffRoute("billing:read", downloadInput, async (portal, _actor, input) => {
  const { name, csv } = await downloadXeroExport(portal, input);
  return csvResponse(name, csv);
});
