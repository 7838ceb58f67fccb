import { serveApi } from "@/lib/channels/api/serve-api";
import { getPortal } from "@/server/portal";

export const dynamic = "force-dynamic";

const serve = (request: Request): Promise<Response> => serveApi(getPortal(), request);

export { serve as DELETE, serve as GET, serve as PATCH, serve as POST, serve as PUT };
