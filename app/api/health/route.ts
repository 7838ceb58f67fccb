import { readHealth } from "@/lib/runtime/monitoring/read-health";
import { getPortal } from "@/server/portal";

export const dynamic = "force-dynamic";

export async function GET(): Promise<Response> {
  const health = await readHealth(getPortal());
  const status = health.status === "ready" ? 200 : 503;
  return Response.json(health, { status, headers: { "Cache-Control": "no-store" } });
}
