import { getPortal } from "@/server/portal";

export const dynamic = "force-dynamic";

export async function GET(): Promise<Response> {
  const ready = await isReady();
  return Response.json(
    { status: ready ? "ready" : "unavailable" },
    { status: ready ? 200 : 503, headers: { "Cache-Control": "no-store" } },
  );
}

async function isReady(): Promise<boolean> {
  const { db, log } = getPortal();
  try {
    return (await db.installation.count()) > 0;
  } catch (err) {
    log.warn({ err }, "The health check could not read the database");
    return false;
  }
}
