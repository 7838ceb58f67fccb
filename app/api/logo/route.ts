import { readLogo } from "@/lib/office/public-site/logo";
import { getPortal } from "@/server/portal";

export const dynamic = "force-dynamic";

/** Open to all. Pages ask for it by its hash, so a new logo has a new address. */
export async function GET(): Promise<Response> {
  const logo = await readLogo(getPortal());
  if (!logo) return new Response(null, { status: 404 });
  return new Response(logo.bytes, { headers: { "Content-Type": logo.type, "Cache-Control": "public, max-age=86400" } });
}
