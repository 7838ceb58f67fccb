import { getPortal } from "@/app/_server/portal";
import { serveMetrics } from "@/lib/runtime/monitoring/serve-metrics";

export const dynamic = "force-dynamic";

export function GET(request: Request): Promise<Response> {
  return serveMetrics(getPortal(), request.headers.get("authorization"));
}
