import { serveMetrics } from "@/lib/runtime/monitoring/serve-metrics";
import { getPortal } from "@/server/portal";

export const dynamic = "force-dynamic";

export function GET(request: Request): Promise<Response> {
  return serveMetrics(getPortal(), request.headers.get("authorization"));
}
