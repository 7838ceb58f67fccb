import { z } from "zod";
import { type ExportName, listExports } from "@/lib/bulk/exports/lists";
import { csvResponse } from "@/lib/platform/files/write-csv";
import { staffRoute } from "@/server/staff-route";

export async function GET(request: Request, context: { params: Promise<{ list: string }> }): Promise<Response> {
  const { list } = await context.params;
  if (!Object.hasOwn(listExports, list)) return new Response(null, { status: 404 });
  const { permission, run } = listExports[list as ExportName];
  return staffRoute(permission, z.record(z.string(), z.string()), async (portal, actor, query) => {
    const { name, csv } = await run(portal, actor, query);
    return csvResponse(name, csv);
  })(request, context);
}
