import { getPortal } from "@/app/_server/portal";
import { serveApi } from "@/lib/channels/api/serve-api";

export const dynamic = "force-dynamic";

const serve = (request: Request): Promise<Response> => serveApi(getPortal(), request);

export { serve as DELETE, serve as GET, serve as PATCH, serve as POST, serve as PUT };
